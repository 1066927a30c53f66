// The box round a plot or table: title, help, tools, downloads and caption.
(() => {
  const L = window.Litho;
  const h = React.createElement;
  const { Help, Plot } = window.lithoscope;

  window.lithoscope.Panel = (props) => {
    const { id, area, placed, title, help, caption, figure, events, download, flush, children } = props;
    const plotRef = React.useRef(null);
    const [enlarged, setEnlarged] = React.useState(false);
    const [tool, setTool] = React.useState(null);
    const button = (label, hint, onClick, more) =>
      h("button", { title: hint, "aria-label": hint, onClick, ...more }, label);
    const save = (format) => {
      const { layout } = plotRef.current;
      const data = figure.data.map((trace) => ({ ...trace }));
      const whole = { data, layout: { ...layout, showlegend: layout.showlegend || layout.meta?.saved_with_legend } };
      const size = { width: layout.width, height: layout.height, scale: format === "png" ? 2 : 1 };
      Plotly.downloadImage(whole, { format, filename: title || area, ...size });
    };
    const usual = figure?.layout.dragmode || "zoom";
    const pick = (mode, hint) =>
      button("", hint, () => setTool(mode === usual ? null : mode), {
        key: mode,
        className: `icon ${mode}`,
        "aria-pressed": (tool || usual) === mode,
      });
    const flat = figure && !figure.layout.scene;
    const tools = h(
      "div",
      { className: "panel-tools" },
      flat && events.select && pick(usual === "select" ? "select" : "lasso", "Drag to select; double-click to clear"),
      flat && [pick("zoom", "Drag to zoom; double-click to reset"), pick("pan", "Drag to pan")],
      figure && button("PNG", "Save as PNG", () => save("png")),
      figure && button("SVG", "Save as SVG", () => save("svg")),
      download && button("CSV", "Save the data as CSV", () => L.act(download)),
      button("", enlarged ? "Restore" : "Enlarge", () => setEnlarged(!enlarged), {
        className: `icon ${enlarged ? "shrink" : "enlarge"}`,
      }),
    );
    return h(
      "section",
      { id, className: enlarged ? "panel enlarged" : "panel", style: { gridArea: placed && !enlarged ? area : null }, "data-area": area },
      (title || figure) && h("header", null, h("h2", { title }, title), help && h(Help, { text: help }), tools),
      figure
        ? h(Plot, { figure, events, plotRef, tool })
        : h("div", { className: flush ? "panel-body flush" : "panel-body" }, children),
      caption && h("footer", { title: caption }, caption),
    );
  };

  // Called by name from the grids that components/shell/grid.py describes.
  window.dashAgGridFunctions = {
    tableNumber(value, digits, decimals) {
      if (value === null || value === undefined) return "";
      if (decimals !== null) return value.toFixed(decimals);
      return Math.abs(value) >= 10 ** (digits - 1) ? value.toFixed(0) : String(Number(value.toPrecision(digits)));
    },
    tableTint: ({ colDef, value }) => ({ backgroundColor: colDef.context[value] || "" }),
    tableEvent({ api, data, colDef, newValue }, kind) {
      const { columns, scales, [kind]: action } = api.getGridOption("context");
      if (!action || (kind === "click" && colDef.editable)) return;
      const inside = (value, n) => (scales[n] && typeof value === "number" ? value * scales[n] : value);
      const row = Object.fromEntries(columns.map((name, n) => [name, inside(data[n], n)]));
      // The grid now shows what was typed, so it is sent again even if the edit is refused.
      if (kind === "edit") L.forgetPanels();
      L.act(action, { row, column: columns[colDef.field], value: inside(newValue, colDef.field) });
    },
  };
})();
