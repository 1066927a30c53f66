// Stepping through seismic lines, and the readout of the true value under the cursor.
(() => {
  const L = window.Litho;
  const LONG_STEP = 10;

  // Steps count from the view, not from the picture, so none is lost while one is being drawn.
  let shift = false;
  for (const type of ["keydown", "keyup", "pointerdown"])
    addEventListener(type, (event) => (shift = event.shiftKey), true);
  document.addEventListener("click", (event) => {
    const button = event.target.closest("[data-step]");
    if (!button) return;
    const { key, from, by, min, max, step } = JSON.parse(button.dataset.step);
    const known = Number(L.view[key]);
    const now = known >= min && known <= max ? known : from;
    const next = Math.min(Math.max(now + by * step * (shift ? LONG_STEP : 1), min), max);
    if (next !== now) L.set({ [key]: String(Number(next.toFixed(4))) });
  });

  const box = Object.assign(document.createElement("output"), { id: "readout", hidden: true });
  let pointer = null;
  let asking = false;
  let redrawnFor = null;

  const probed = () => {
    const plot = pointer && document.elementFromPoint(pointer.clientX, pointer.clientY)?.closest(".js-plotly-plot");
    const key = plot?.layout?.meta?.readout;
    const at = key && L.pointerAt(plot, pointer);
    return at ? { plot, key, at } : null;
  };

  const update = async () => {
    const [asked, found] = [pointer, probed()];
    if (!found) return (box.hidden = true);
    if (asking) return;
    asking = true;
    const { plot, key, at } = found;
    const reply = await fetch(`${L.base}readout/${key}?${new URLSearchParams({ x: at.x, y: at.y })}`)
      .then((response) => response.json())
      .catch(() => ({ text: "" }));
    asking = false;
    if (reply.text === undefined && redrawnFor !== key) (redrawnFor = key), L.refresh();
    if (reply.text) {
      redrawnFor = null;
      const { left, top } = plot.getBoundingClientRect();
      const { xaxis, yaxis } = plot._fullLayout;
      if (!xaxis) return;
      box.style.left = `${left + xaxis._offset + 4}px`;
      box.style.bottom = `${innerHeight - top - yaxis._offset - yaxis._length + 4}px`;
      box.style.maxWidth = `${xaxis._length - 8}px`;
      box.textContent = reply.text;
      document.body.append(box);
    }
    box.hidden = !reply.text || !probed();
    if (pointer !== asked) update();
  };

  document.addEventListener("pointermove", ({ clientX, clientY }) => ((pointer = { clientX, clientY }), update()));
  document.documentElement.addEventListener("pointerleave", () => ((pointer = null), update()));
  // The line under a resting cursor changes when a key steps it.
  L.onReply.push(() => setTimeout(() => ((pointer = pointer && { ...pointer }), update()), 150));
})();
