// Clicks and keys that any element can ask for through data- attributes, and passing messages.
(() => {
  const L = window.Litho;
  const h = React.createElement;

  let toasts = [];
  let count = 0;
  const dismiss = (id) => ((toasts = toasts.filter((toast) => toast.id !== id)), L.changed());
  L.toast = (text, level = "info") => {
    const id = ++count;
    toasts = [...toasts.filter((toast) => toast.text !== text).slice(-3), { id, text, level }];
    L.changed();
    setTimeout(dismiss, level === "info" ? 4000 : 15000, id);
  };
  window.lithoscope.Toasts = () =>
    h(
      "div",
      { id: "toasts", "aria-live": "polite" },
      L.use(() => toasts).map(({ id, text, level }) =>
        h("div", { key: id, className: `toast ${level}`, onClick: () => dismiss(id) }, text),
      ),
    );

  const copyLink = async (link) => {
    try {
      await navigator.clipboard.writeText(link);
      L.toast("Link copied.");
    } catch {
      prompt("Copy this link:", link); // Browsers offer the clipboard on secure pages only.
    }
  };

  document.addEventListener("click", (event) => {
    const element = event.target.closest("[data-set], [data-act], [data-copy-link]");
    if (!element) return;
    const { set, act, confirm: question, copyLink: link } = element.dataset;
    if (question && !confirm(question)) return;
    if (set) L.set(JSON.parse(set));
    if (act) L.act(JSON.parse(act));
    if (link) copyLink(new URL(link === "true" ? "" : link, location.href).href);
  });

  const TAKES_KEYS = "input:not([type=search], [type=checkbox]), textarea, [role=slider], .ag-root";
  document.addEventListener("keydown", (event) => {
    if (event.ctrlKey || event.metaKey || event.altKey || event.target.closest(TAKES_KEYS)) return;
    const step = { ArrowUp: -1, ArrowDown: 1 }[event.key];
    const button = document.querySelector(`[data-key~="${CSS.escape(event.key)}"]`);
    if (step) L.stepWell?.(step);
    else if (button && event.target.type !== "search") button.click();
    else return;
    event.preventDefault();
  });
})();
