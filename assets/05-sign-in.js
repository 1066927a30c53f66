// The sign-in page has no view, so it takes the theme that this browser last used.
if (!window.Litho) {
  const dark = matchMedia("(prefers-color-scheme: dark)").matches;
  const theme = new URLSearchParams(location.search).get("theme") || localStorage.getItem("theme") || (dark ? "dark" : "light");
  document.documentElement.setAttribute("data-mantine-color-scheme", theme === "dark" ? "dark" : "light");
}
