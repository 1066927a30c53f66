// The drop zone. Files go to the server in pieces, so no size is too large for memory or a proxy.
(() => {
  const L = window.Litho;
  const h = React.createElement;
  const PIECE_BYTES = 16 * 2 ** 20;
  const HIDDEN = /(^|\/)(\.|~\$|__MACOSX)/;

  let sending = null; // { name, fraction, stop } while an upload runs
  const show = (state) => ((sending = state), L.busy("upload", Boolean(state)), L.changed());

  const sendFile = async (batch, { name, file }, signal, sent) => {
    for (let offset = 0; offset === 0 || offset < file.size; offset += PIECE_BYTES) {
      const body = file.slice(offset, offset + PIECE_BYTES);
      const query = new URLSearchParams({ name, offset, size: file.size });
      const reply = await fetch(`${L.base}upload/${batch}?${query}`, { method: "PUT", body, signal });
      const { error } = reply.ok ? await reply.json() : { error: `${name} was refused: ${reply.statusText}.` };
      if (error) return L.toast(error, "error");
      sent(body.size);
    }
  };

  const upload = async (chosen, action) => {
    const files = chosen.filter(({ name }) => !HIDDEN.test(name));
    if (sending) return L.toast("Wait for the upload to finish, or cancel it.", "warning");
    if (!files.length) return;
    const batch = crypto.getRandomValues(new Uint32Array(4)).join("-");
    const total = files.reduce((sum, { file }) => sum + file.size, 1);
    const control = new AbortController();
    let done = 0;
    try {
      for (const entry of files) {
        const report = (bytes) => show({ name: entry.name, fraction: (done += bytes) / total, stop: () => control.abort() });
        report(0);
        await sendFile(batch, entry, control.signal, report);
      }
      L.act(action, { batch });
    } catch {
      if (!control.signal.aborted) L.toast(`${sending.name} did not reach the server. Try again.`, "error");
    }
    show(null);
  };

  const filesUnder = async (entry) => {
    if (entry.isFile) return [{ name: entry.fullPath.slice(1), file: await new Promise((got, failed) => entry.file(got, failed)) }];
    const reader = entry.createReader();
    const found = [];
    for (let some; (some = await new Promise((got, failed) => reader.readEntries(got, failed))).length; )
      for (const child of some) found.push(...(await filesUnder(child)));
    return found;
  };
  const named = (files) => [...files].map((file) => ({ name: file.webkitRelativePath || file.name, file }));
  const dropped = async ({ items, files }) => {
    const entries = [...items].map((item) => item.webkitGetAsEntry()).filter(Boolean);
    return entries.length ? (await Promise.all(entries.map(filesUnder))).flat() : named(files);
  };

  window.lithoscope.DropZone = ({ action, large, disabled }) => {
    const state = L.use(() => sending);
    const [over, setOver] = React.useState(false);
    // While a zone is on the page, the whole window takes a drop.
    React.useEffect(() => {
      const handle = (event) => {
        if (disabled || !event.dataTransfer.types.includes("Files")) return;
        event.preventDefault();
        setOver(event.type === "dragover");
        if (event.type === "drop") dropped(event.dataTransfer).then((files) => upload(files, action));
      };
      const types = ["dragover", "dragleave", "drop"];
      types.forEach((type) => addEventListener(type, handle));
      return () => types.forEach((type) => removeEventListener(type, handle));
    }, [disabled]);

    const picker = (label, attributes) =>
      h("label", { className: "button" }, label, h("input", {
        type: "file", ...attributes,
        onChange: ({ target }) => (upload(named(target.files), action), (target.value = "")),
      }));
    const ready = [
      h("b", null, "Drop files or a folder"),
      large && h("p", null, "LAS and DLIS logs · tops, core, Rock-Eval, checkshots and paths as CSV, text or xlsx · SEG-Y · horizons"),
      h("div", { className: "row" }, picker("Files…", { multiple: true }), picker("Folder…", { webkitdirectory: "" })),
    ];
    const busy = state && [
      h("p", null, `Uploading ${state.name}`),
      h("progress", { value: state.fraction, max: 1, "aria-label": "Upload" }),
      h("button", { className: "button", onClick: state.stop }, "Cancel upload"),
    ];
    const content = disabled ? [h("p", null, "You can view this project but not add to it.")] : busy || ready;
    return h("div", { className: `drop-zone${large ? " large" : ""}${over ? " over" : ""}` }, ...content);
  };
})();
