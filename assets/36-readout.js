// The values under the pointer, for painted traces: every curve at a depth, or the nearest point.
(() => {
  const L = window.Litho;
  const REACH_PX = 7;
  const short = (value) => String(Number(value.toPrecision(4)));

  const nearest = (plot, trace, left, top, level) => {
    const { px, py } = L.scalesOf(plot, trace);
    let found = null;
    for (let n = 0; n < trace.x.length; n++) {
      const distance = Math.abs(py(trace.y[n]) - top) + (level ? 0 * trace.x[n] : Math.abs(px(trace.x[n]) - left));
      if (distance < (found?.distance ?? REACH_PX)) found = { trace, n, distance };
    }
    return found;
  };

  const written = ({ trace, n }) =>
    L.plainText(
      trace.hovertemplate.replace(/%\{(\w+)[^}]*\}/g, (_, key) => (key === "text" ? trace.text[n] : short(trace[key][n]))),
    );

  // The class whose boxes, each four corners of one outline, hold a position.
  const holds = ({ x, y }, at) => {
    for (let n = 0; n < x.length; n += 4)
      if (at.x >= x[n] && at.x <= x[n + 1] && at.y >= y[n] && at.y <= y[n + 2]) return true;
    return false;
  };

  // Shows the readout in a plot's box, and returns the point that a click would hit.
  L.readout = (box, plot, traces, event) => {
    box.querySelectorAll(".point-readout, .depth-line").forEach((element) => element.remove());
    const at = event && !event.buttons && traces.length && L.pointerAt(plot, event);
    if (!at || at.axes[1] !== "y") return null;
    const frame = plot.getBoundingClientRect();
    const [left, top] = [event.clientX - frame.left, event.clientY - frame.top];
    const level = plot.layout.hovermode === "y unified";
    const hits = traces.filter((t) => t.hovertemplate).map((t) => nearest(plot, t, left, top, level)).filter(Boolean);
    const [best] = hits.toSorted((a, b) => a.distance - b.distance);
    if (!level && !best) return null;
    const add = (parent, className, style, textContent = "") => {
      const element = Object.assign(document.createElement("div"), { className, textContent });
      Object.assign(element.style, style);
      return parent.appendChild(element);
    };
    const tip = add(box, "point-readout", {});
    if (level) {
      add(box, "depth-line", { top: `${top}px`, left: `${plot._fullLayout.xaxis._offset}px` });
      add(tip, "", { fontWeight: 650 }, `${L.plainText(plot.layout.yaxis.title.text)} ${at.y.toFixed(1)}`);
      for (const trace of traces) if (trace.hoveron && holds(trace, at)) add(tip, "", {}, L.plainText(trace.name));
      const placed = hits.toSorted((a, b) => a.trace.legendrank - b.trace.legendrank);
      for (const hit of placed) add(tip, "", { color: hit.trace.line?.color || hit.trace.marker.color }, written(hit));
    } else add(tip, "", {}, [L.plainText(best.trace.name ?? ""), written(best)].filter(Boolean).join("\n"));
    const fitted = (pixel, size, room) => Math.max(0, pixel + 14 + size > room ? pixel - 14 - size : pixel + 14);
    tip.style.left = `${fitted(left, tip.offsetWidth, frame.width)}px`;
    tip.style.top = `${fitted(top, tip.offsetHeight, frame.height)}px`;
    if (!best) return null;
    const { trace, n } = best;
    return { x: trace.x[n], y: trace.y[n], trace: trace.index, index: n, customdata: trace.customdata?.[n] };
  };
})();
