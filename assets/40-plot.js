// A Plotly figure that fills its box and reports zooms, selections, clicks and drags as actions.
(() => {
  const L = window.Litho;
  const h = React.createElement;
  const ZOOM_PAUSE_MS = 120;
  const CLICK_PAUSE_MS = 230; // long enough to tell a click from a double click

  const config = (layout, events) => ({
    displaylogo: false,
    showSendToCloud: false,
    showTips: false,
    displayModeBar: false,
    doubleClick: events.zoom ? false : "reset",
    scrollZoom: Boolean(layout.meta?.scroll_zoom || events.zoom || events.select),
  });

  const sized = (layout, { clientWidth: width, clientHeight: height }) => {
    const fitted = { ...structuredClone(layout), width, height };
    if (layout.meta?.header_px) {
      const split = Math.max(0.3, 1 - layout.meta.header_px / (height - 20));
      fitted.yaxis.domain = [0, split];
      fitted.yaxis2.domain = [split, 1];
    }
    return fitted;
  };

  const withoutPictures = ({ meta, images = [], ...layout }) => [layout, images.map(({ source, ...place }) => place)];

  const axisOf = (plot, id) => plot._fullLayout[`${id[0]}axis${id.slice(1)}`];
  const toPixel = (axis, value) => axis._offset + axis.d2p(value);
  const toValue = (axis, pixel) => axis.p2d(Math.min(Math.max(pixel - axis._offset, 0), axis._length));
  const inView = (axis) => axis && axis.range.map((end) => (axis.type === "log" ? 10 ** end : end));

  // The data position under a pointer event, if it is inside a pair of axes.
  L.pointerAt = (plot, { clientX, clientY }) => {
    const { left, top } = plot.getBoundingClientRect();
    const within = (axis, pixel) => pixel >= axis._offset && pixel <= axis._offset + axis._length;
    for (const { xaxis, yaxis } of Object.values(plot._fullLayout?._plots || {})) {
      const [x, y] = [clientX - left, clientY - top];
      if (within(xaxis, x) && within(yaxis, y))
        return { x: toValue(xaxis, x), y: toValue(yaxis, y), axes: [xaxis._id, yaxis._id] };
    }
    return null;
  };

  const corners = ({ lassoPoints, range }) => {
    const pick = (parts, letter) => parts[Object.keys(parts).find((key) => key[0] === letter)];
    if (lassoPoints) return { x: pick(lassoPoints, "x"), y: pick(lassoPoints, "y") };
    const [[x0, x1], [y0, y1]] = [pick(range, "x"), pick(range, "y")];
    return { x: [x0, x1, x1, x0], y: [y0, y0, y1, y1] };
  };

  const listen = (plot, own) => {
    const fire = (name, event) => own.events[name] && L.act(own.events[name], event);
    const later = (name, pause, event) => {
      if (!own.events[name]) return;
      clearTimeout(own.timer);
      L.busy(own.events, true);
      const reason = own.events;
      own.cancel = () => (clearTimeout(own.timer), L.busy(reason, false));
      own.timer = setTimeout(() => (fire(name, event()), own.cancel()), pause);
    };
    plot.on("plotly_relayout", (change) => {
      if ("images[0].source" in change) return;
      own.drawn = null;
      L.paint(plot, own.painted);
      own.redrawn();
      if (!Object.keys(change).some((key) => /^[xy]axis\d*\.(auto)?range/.test(key))) return;
      later("zoom", ZOOM_PAUSE_MS, () => ({ x: inView(plot._fullLayout.xaxis), y: inView(plot._fullLayout.yaxis) }));
    });
    plot.on("plotly_relayouting", () => L.paint(plot, own.painted));
    const read = (event) => own.painted.length && (own.point = L.readout(plot.parentNode, plot, own.painted, event));
    plot.addEventListener("pointermove", read);
    plot.addEventListener("pointerleave", () => read(null));
    plot.on("plotly_selected", (event) => {
      own.drawn = null;
      if (event?.lassoPoints || event?.range) fire("select", corners(event));
    });
    plot.on("plotly_hover", ({ points: [point] }) => {
      const { x, y, curveNumber: trace, pointNumber: index, customdata } = point;
      own.point = { x, y, trace, index, customdata };
    });
    plot.on("plotly_unhover", () => (own.point = null));
    // Plotly covers the page while the button is down, so clicks are worked out from raw events.
    plot.addEventListener("pointerdown", (down) => {
      const [at, point] = [L.pointerAt(plot, down), own.point];
      const released = (up) => {
        if (!at || down.button || Math.hypot(up.clientX - down.clientX, up.clientY - down.clientY) > 4) return;
        const double = up.timeStamp - own.clicked < 2 * CLICK_PAUSE_MS && Math.abs(up.clientY - own.y) < 5;
        [own.clicked, own.y] = [double ? 0 : up.timeStamp, up.clientY];
        if (!double) return later("click", CLICK_PAUSE_MS, () => ({ ...at, point, shift: down.shiftKey }));
        own.cancel?.();
        fire("select", {});
        fire("zoom", {});
        if (!own.events.zoom) own.draw(true);
      };
      addEventListener("pointerup", released, { once: true, capture: true });
    }, true);
  };

  // A grip over a line or point of the figure. `scale` maps a log track's x to a curve's value.
  const Handle = ({ plot, handle, action }) => {
    const [moved, setMoved] = React.useState(null);
    React.useEffect(() => setMoved(null), [handle]);
    const [xaxis, yaxis] = handle.axes.map((id) => axisOf(plot, id));
    const at = moved || handle;
    const [hasX, hasY] = [handle.x !== null, handle.y !== null];
    const place = (event) => {
      const { left, top } = plot.getBoundingClientRect();
      const to = { x: hasX ? toValue(xaxis, event.clientX - left) : null, y: hasY ? toValue(yaxis, event.clientY - top) : null };
      if (!handle.scale) return to;
      const [x0, x1, first, last, log] = handle.scale;
      const share = Math.min(Math.max((to.x - x0) / (x1 - x0), 0), 1);
      const value = log ? first * (last / first) ** share : first + share * (last - first);
      return { x: x0 + share * (x1 - x0), y: null, value };
    };
    const [first, last] = handle.span?.map((x) => toPixel(xaxis, x)) ?? [xaxis._offset, xaxis._offset + xaxis._length];
    const [left, top] = [hasX ? toPixel(xaxis, at.x) : first, hasY ? toPixel(yaxis, at.y) : yaxis._offset];
    if (left < xaxis._offset - 1 || left > xaxis._offset + xaxis._length + 1) return null;
    if (top < yaxis._offset - 1 || top > yaxis._offset + yaxis._length + 1) return null;
    return h("div", {
      className: `handle ${hasX && hasY ? "point" : hasX ? "upright" : "level"}${moved ? " moved" : ""}`,
      "data-handle": handle.key,
      title: `Drag ${handle.label || handle.key}`,
      style: { left, top, width: hasX ? null : last - first, height: hasY ? null : yaxis._length, color: handle.colour },
      onPointerDown: (event) => event.target.setPointerCapture(event.pointerId),
      onPointerMove: (event) => event.target.hasPointerCapture(event.pointerId) && setMoved(place(event)),
      onPointerUp: (event) => moved && L.act(action, { key: handle.key, ...place(event) }),
    });
  };

  window.lithoscope.Plot = ({ figure, events, plotRef, tool }) => {
    const box = React.useRef(null);
    const own = React.useRef({ revision: 0 }).current;
    const [, redrawn] = React.useReducer((count) => count + 1, 0);
    own.events = events;
    own.redrawn = () => events.drag && redrawn();
    own.draw = (reset) => {
      const plot = plotRef.current;
      if (!plot || box.current.clientWidth < 20 || box.current.clientHeight < 20) return;
      own.size = `${box.current.clientWidth} ${box.current.clientHeight}`;
      const layout = sized(figure.layout, box.current);
      if (tool) layout.dragmode = tool;
      // A zoom that the server does not know of is kept for as long as the axes mean the same.
      own.revision += reset ? 1 : 0;
      const well = layout.xaxis?.range && layout.yaxis?.range ? "" : L.well;
      if (!events.zoom) layout.uirevision = JSON.stringify([well, own.revision, layout.xaxis, layout.yaxis]);
      const { painted, drawn } = L.splitTraces(figure.data);
      [own.painted, plot.painted, plot.figure] = [painted, painted, figure];
      const finish = () => {
        if (!plot._fullLayout) return; // It was removed while being drawn.
        if (!own.listening) listen(plot, own);
        own.listening = true;
        L.paint(plot, own.painted);
        L.readout(box.current, plot, [], null);
        own.redrawn();
        plot.dispatchEvent(new Event("drawn"));
      };
      const pending = (work) => (L.busy(own, true), work().then(finish).finally(() => L.busy(own, false)));
      // Often the axes and overlays stay, and only the painted points or a section's pictures change.
      const wanted = (painted.length || layout.images?.length) && JSON.stringify([drawn, withoutPictures(layout)]);
      if (wanted && wanted === own.drawn) {
        plot.layout.meta = layout.meta;
        if (!layout.images?.length) return finish();
        const sources = layout.images.map(({ source }, n) => [`images[${n}].source`, source]);
        return pending(async () => Plotly.relayout(plot, Object.fromEntries(sources)));
      }
      own.drawn = wanted;
      layout.selectionrevision = layout.editrevision = Math.random();
      if (painted.length) layout.legend = { ...layout.legend, itemclick: false, itemdoubleclick: false };
      pending(async () => Plotly.react(plot, drawn, layout, config(layout, events)));
    };
    React.useLayoutEffect(() => void own.draw(), [figure, tool]);
    React.useLayoutEffect(() => {
      const plot = plotRef.current;
      const observer = new ResizeObserver(() => {
        if (box.current && own.size !== `${box.current.clientWidth} ${box.current.clientHeight}`) own.draw();
      });
      observer.observe(box.current);
      return () => (observer.disconnect(), own.cancel?.(), L.busy(own, false), Plotly.purge(plot));
    }, []);
    const handles = own.listening && events.drag ? figure.layout.meta?.handles || [] : [];
    return h(
      "div",
      { className: "plot", ref: box },
      h("div", { ref: plotRef }),
      handles.map((handle) => h(Handle, { key: handle.key, plot: plotRef.current, handle, action: events.drag })),
    );
  };
})();
