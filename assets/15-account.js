// The account menu in the header, and going back to sign-in when a session has ended.
(() => {
  const L = window.Litho;
  const h = React.createElement;

  const plainFetch = window.fetch.bind(window);
  let answered = false; // without this, a browser that refuses cookies would reload for ever
  window.fetch = async (...request) => {
    const response = await plainFetch(...request);
    if (response.status === 401 && answered) location.reload();
    answered ||= response.ok;
    return response;
  };

  const post = async (route, fields, then) => {
    L.busy("account", true);
    try {
      const response = await fetch(`${L.base}account/${route}`, { method: "POST", body: new URLSearchParams(fields) });
      const { error } = await response.json();
      error ? L.toast(error, "error") : then();
    } catch {
      L.toast("The server did not answer. Check that it is running, then reload.", "error");
    }
    L.busy("account", false);
  };

  window.lithoscope.Account = ({ name, standing, about, longest }) => {
    const menu = React.useRef();
    const button = (label, onClick) => h("button", { className: "button", type: "button", onClick }, label);
    const rename = (event) => {
      event.preventDefault();
      post("name", new FormData(event.target), () => (menu.current.hidePopover(), L.refresh()));
    };
    const startAgain = () =>
      confirm("Discard everything that you have saved or uploaded here?") &&
      post("start-again", {}, () => location.assign(L.base));
    const hasAccount = standing === "viewer" || standing === "editor";
    return h(
      React.Fragment,
      null,
      h("button", { className: `icon account ${standing}`, popoverTarget: "account-menu", title: name, "aria-label": "Account" }),
      h(
        "div",
        { id: "account-menu", popover: "auto", ref: menu },
        h("b", null, name),
        h("p", { className: "hint" }, about),
        !hasAccount &&
          h(
            "form",
            { onSubmit: rename },
            h("input", { name: "name", key: name, maxLength: longest, placeholder: "Your name", "aria-label": "Your name" }),
            h("button", { className: "button" }, "Use name"),
          ),
        hasAccount && button("Sign out", () => post("sign-out", {}, () => location.reload())),
        standing === "visitor" && button("Start again", startAgain),
      ),
    );
  };
})();
