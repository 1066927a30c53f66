// Seeing colleagues' changes without a reload, leading and following, and presenting full screen.
(() => {
  const L = window.Litho;
  const h = React.createElement;
  const PAUSE_MS = { usual: 2500, following: 600 };
  const PERSONAL = ["theme", "sidebar"];

  const windowId = String(Math.random());
  let live = { leading: false, following: false, presenter: null };
  let followed = null;
  let timer = null;
  const update = (changes) => ((live = { ...live, ...changes }), L.changed());
  const only = (view, wanted) =>
    Object.fromEntries(Object.entries(view).filter(([key]) => PERSONAL.includes(key) === wanted));

  const follow = () => {
    const view = JSON.stringify(live.presenter.view);
    if (view !== followed) L.open({ ...live.presenter.view, ...only(L.view, true) }, "replaceState");
    followed = view;
  };

  const beat = async () => {
    clearTimeout(timer);
    const leading = live.leading;
    const body = JSON.stringify({ window: windowId, view: leading ? only(L.view, false) : null });
    const answer =
      (leading || !document.hidden) &&
      (await fetch(`${L.base}pulse`, { method: "POST", body }).then((r) => r.json()).catch(() => null));
    clearTimeout(timer);
    // A server that has stopped answering is left alone until the user does something.
    if (answer === null) return (timer = null);
    timer = setTimeout(beat, live.following ? PAUSE_MS.following : PAUSE_MS.usual);
    if (!answer || leading !== live.leading) return;
    if (leading && !answer.leading) L.toast(`${answer.presenter?.name ?? "Only an editor"} leads this review.`, "warning");
    if (live.following && !answer.presenter) L.toast("The presenter has stopped.");
    update({ leading: answer.leading, presenter: answer.presenter, following: live.following && !!answer.presenter });
    if (live.following) follow();
    if (answer.revision > L.revision && !document.body.hasAttribute("data-busy")) L.refresh();
  };

  L.onReply.push((reply, request) => {
    document.body.toggleAttribute("data-presenting", "present" in reply.view);
    if (!("present" in reply.view) && document.fullscreenElement) document.exitFullscreen();
    if (request.action && live.following) update({ following: false });
    if (live.leading || !timer) timer = (clearTimeout(timer), setTimeout(beat, live.leading ? 0 : 800));
  });

  // A follower who changes the view has broken away.
  L.onSet.push((patch) => live.following && Object.keys(only(patch, false)).length && update({ following: false }));

  document.addEventListener("click", ({ target }) => {
    if (target.closest("[data-fullscreen]")) document.documentElement.requestFullscreen?.().catch(() => {});
    if (target.closest("[data-lead]")) update({ leading: true, following: false }), beat();
  });
  document.addEventListener("fullscreenchange", () => {
    if (!document.fullscreenElement && "present" in L.view) L.set({ present: null });
  });

  window.lithoscope.Live = () => {
    const { leading, following, presenter } = L.use(() => live);
    const pill = (text, label, onClick) =>
      h("div", { id: "live", role: "status" }, text, h("button", { className: "button", onClick }, label));
    if (leading) return pill("Others can follow you", "Stop leading", () => (update({ leading: false }), beat()));
    if (following) return pill(`Following ${presenter.name}`, "Break away", () => update({ following: false }));
    if (!presenter) return null;
    const join = () => ((followed = null), update({ following: true }), follow(), beat());
    return pill(`${presenter.name} is presenting`, "Follow", join);
  };
})();
