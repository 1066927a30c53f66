// The view, kept in the URL, and the queue that carries it to the server one request at a time.
(() => {
  const listeners = new Set();
  const L = (window.Litho = {
    view: {},
    well: null,
    drafts: {},
    revision: 0,
    // Functions called with each reply from the server.
    onReply: [],
    // And with each change that the user makes to the view.
    onSet: [],
    base: JSON.parse(document.getElementById("_dash-config").textContent).requests_pathname_prefix,
  });
  window.lithoscope = {};
  window.dash_clientside = window.dash_clientside || {};

  L.changed = () => listeners.forEach((listener) => listener());
  const subscribe = (listener) => (listeners.add(listener), () => listeners.delete(listener));
  L.use = (read) => React.useSyncExternalStore(subscribe, read);

  // <body data-busy> is set while anything is loading or drawing.
  const busy = new Set(["start"]);
  L.busy = (reason, on) => {
    busy[on ? "add" : "delete"](reason);
    document.body.toggleAttribute("data-busy", busy.size > 0);
  };
  L.busy("start", true);

  const fromUrl = () => Object.fromEntries(new URLSearchParams(location.search));
  const dark = matchMedia("(prefers-color-scheme: dark)").matches;
  L.view = { theme: localStorage.getItem("theme") || (dark ? "dark" : "light"), ...fromUrl() };
  if (!L.view.units && localStorage.getItem("units")) L.view.units = localStorage.getItem("units");

  const show = (history) => {
    document.documentElement.setAttribute("data-mantine-color-scheme", L.view.theme === "dark" ? "dark" : "light");
    const query = `?${new URLSearchParams(L.view)}`;
    if (query !== location.search) window.history[history]({}, "", query);
    L.changed();
  };

  const patched = (view, patch) => {
    const moved = ["well", "zone"].some((key) => key in patch && patch[key] !== view[key]);
    const kept = Object.entries(view).filter(([key]) => !(moved && key.includes("._")));
    const entries = Object.entries({ ...Object.fromEntries(kept), ...patch });
    return Object.fromEntries(entries.filter(([, value]) => value !== null));
  };

  const actions = [];
  let sent = null; // the request in flight
  let since = []; // changes made to the view since it was sent
  let wanted = false;
  let count = 0;
  let digests = {};
  let editing = { place: null, base: null };

  const send = () => {
    if (sent || !(wanted || actions.length)) return;
    const place = `${L.view.tab}/${L.view.well}`;
    const base = place === editing.place ? editing.base : null;
    sent = { number: ++count, view: L.view, action: actions.shift() || null, digests, base };
    [wanted, since] = [false, []];
    L.busy("request", true);
    window.dash_clientside.set_props("request", { data: sent });
  };

  const finish = () => {
    sent = null;
    send();
    // Plots begin drawing in an effect, a moment after the reply is applied.
    requestAnimationFrame(() => {
      if (!sent) L.busy("request", false);
      L.busy("start", false);
    });
  };

  L.refresh = () => ((wanted = true), send());
  L.catchUp = () => (editing = { place: null, base: null });
  L.forgetPanels = () => (digests = {});
  L.set = (patch) => {
    for (const key of ["theme", "units"]) if (patch[key]) localStorage.setItem(key, patch[key]);
    L.onSet.forEach((listener) => listener(patch));
    since.push((view) => patched(view, patch));
    L.view = patched(L.view, patch);
    show("pushState");
    L.refresh();
  };
  L.open = (view, history = "pushState") => {
    since.push(() => view);
    L.view = view;
    show(history);
    L.refresh();
  };
  L.act = (action, event = {}) => {
    actions.push({ name: action.name, event: { ...L.drafts, ...action.event, ...event } });
    send();
  };
  L.download = (href, name) => Object.assign(document.createElement("a"), { href, download: name }).click();
  addEventListener("popstate", () => L.open({ theme: L.view.theme, ...fromUrl() }, "replaceState"));

  window.dash_clientside.page = {
    replied(reply) {
      if (!reply) return L.open(L.view, "replaceState");
      if (reply.number !== sent?.number) return;
      digests = reply.digests;
      editing = { place: `${reply.view.tab}/${reply.view.well}`, base: reply.base };
      L.view = since.reduce((view, change) => change(view), reply.view);
      L.revision = reply.revision;
      if (!since.length) L.well = reply.well;
      document.title = reply.title;
      show(sent.action ? "pushState" : "replaceState");
      reply.messages.forEach(({ text, level }) => L.toast(text, level));
      for (const { file, name } of reply.downloads)
        L.download(`${L.base}download/${file}?${new URLSearchParams({ name })}`, name);
      L.onReply.forEach((listener) => listener(reply, sent));
      finish();
    },
    // A request that ends with no reply has failed.
    waiting(isWaiting) {
      const ended = sent;
      if (isWaiting !== false || !ended) return (L.waiting = isWaiting), undefined;
      L.waiting = false;
      setTimeout(() => {
        if (sent !== ended || L.waiting) return;
        L.toast("The server did not answer. Check that it is running, then reload.", "error");
        finish();
      }, 2500);
    },
  };
})();
