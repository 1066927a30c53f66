// Paints the traces marked `meta: "paint"` on a canvas inside a Plotly plot. Plotly keeps the axes,
// legend and gestures, and still draws everything for PNG and SVG files. For logs and point clouds
// this is several times faster than its SVG or WebGL, and needs no graphics card.
(() => {
  const L = window.Litho;
  const ARRAYS = { f4: Float32Array, f8: Float64Array, u1: Uint8Array };
  const DASHES = { dot: [2, 2], dash: [5, 3] };
  const CROWD = 900;

  const unpack = (value) => {
    if (!value?.bdata) return value;
    const text = atob(value.bdata);
    const bytes = new Uint8Array(text.length);
    for (let n = 0; n < text.length; n++) bytes[n] = text.charCodeAt(n);
    return new ARRAYS[value.dtype](bytes.buffer);
  };

  const ENTITIES = { "&lt;": "<", "&gt;": ">", "&#123;": "{", "&amp;": "&" };
  L.plainText = (html) =>
    String(html).replace(/<br>/g, "\n").replace(/<[^>]*>/g, "").replace(/&(lt|gt|#123|amp);/g, (e) => ENTITIES[e]);

  // The traces to paint, and those for Plotly: the rest, and empty stand-ins for legend and colour bar.
  L.splitTraces = (data) => {
    const [painted, drawn, axes] = [[], [], new Set()];
    data.forEach((trace, index) => {
      if (trace.meta !== "paint") return drawn.push({ ...trace });
      const { x, y, customdata, text, textfont, textposition, hovertemplate, marker, ...style } = trace;
      const colour = unpack(marker?.color);
      painted.push({ ...trace, index, x: unpack(x), y: unpack(y), customdata: unpack(customdata), marker: marker && { ...marker, color: colour } });
      if (!trace.showlegend && !marker?.showscale && axes.has(trace.yaxis)) return;
      axes.add(trace.yaxis);
      const dot = marker && { ...marker, opacity: 1, size: 6, color: typeof colour === "string" ? colour : [marker.cmin] };
      const mode = trace.mode.includes("text") ? "none" : trace.mode;
      drawn.push({ ...style, type: "scatter", mode, x: [null], y: [null], hoverinfo: "skip", ...(dot && { marker: dot }) });
    });
    return { painted, drawn };
  };

  // From data to pixels. It reads the range itself, because that alone is current during a drag.
  const scale = (axis, upward) => {
    const [first, last] = axis.range;
    const step = ((upward ? -1 : 1) * axis._length) / (last - first);
    const origin = axis._offset + (upward ? axis._length : 0);
    const log = axis.type === "log";
    return (value) => (value === null ? NaN : origin + ((log ? Math.log10(value) : value) - first) * step);
  };
  L.scalesOf = (plot, trace) => {
    const [xaxis, yaxis] = ["x", "y"].map((n) => plot._fullLayout[`${n}axis${(trace[`${n}axis`] || n).slice(1)}`]);
    return { xaxis, yaxis, px: scale(xaxis, false), py: scale(yaxis, true) };
  };

  const path = (context, { x, y }, { px, py }, crisp) => {
    const snap = crisp ? (pixel) => Math.floor(pixel) + 0.5 : (pixel) => pixel;
    context.beginPath();
    let down = false;
    for (let n = 0; n < x.length; n++) {
      const [across, up] = [snap(px(x[n])), snap(py(y[n]))];
      const known = Number.isFinite(across + up);
      if (known) down ? context.lineTo(across, up) : context.moveTo(across, up);
      down = known;
    }
  };

  // A log with a sample for every pixel row is a bar a row, from its least to its greatest value.
  // Stroking that zigzag would look the same and cost more, the noisier the log.
  const bars = (context, { x, y, line }, { px, py }, ratio) => {
    const rows = context.canvas.height;
    const [least, most] = [new Float32Array(rows).fill(Infinity), new Float32Array(rows).fill(-Infinity)];
    for (let n = 1; n < x.length; n++) {
      const [x0, y0, x1, y1] = [px(x[n - 1]), py(y[n - 1]) * ratio, px(x[n]), py(y[n]) * ratio];
      if (!Number.isFinite(x0 + y0 + x1 + y1)) continue;
      const at = (level) => x0 + (x1 - x0) * Math.min(Math.max((level - y0) / (y1 - y0), 0), 1);
      for (let row = Math.max(Math.floor(y0), 0); row <= y1 && row < rows; row++) {
        const [first, last] = y1 > y0 ? [at(row), at(row + 1)] : [x0, x1];
        least[row] = Math.min(least[row], first, last);
        most[row] = Math.max(most[row], first, last);
      }
    }
    context.fillStyle = line.color;
    for (let row = 0; row < rows; row++)
      if (most[row] >= least[row])
        context.fillRect(least[row] - line.width / 2, row / ratio, most[row] - least[row] + line.width, 1 / ratio);
  };

  const isDense = ({ y, line }, { py }) => {
    const rows = py(y.at(-1)) - py(y[0]);
    return ArrayBuffer.isView(y) && line.dash === "solid" && rows > 0 && y.length > rows;
  };

  const channels = (hex) => [1, 3, 5].map((start) => parseInt(hex.slice(start, start + 2), 16));
  const colourer = ({ color, colorscale, cmin, cmax }) => {
    if (typeof color === "string") return ((rgb) => () => rgb)(channels(color));
    const stops = colorscale.map(([, hex]) => channels(hex));
    const table = Array.from({ length: 256 }, (_, level) => {
      const at = (level / 256) * (stops.length - 1);
      return stops[Math.floor(at)].map((low, c) => low + (stops[Math.floor(at) + 1][c] - low) * (at % 1));
    });
    return (n) => table[Math.max(0, Math.min(255, Math.floor((256 * (color[n] - cmin)) / (cmax - cmin))))];
  };

  const fewDots = (context, { x, y, marker }, { px, py }) => {
    const colour = typeof marker.color === "string" ? null : colourer(marker);
    context.globalAlpha = marker.opacity ?? 1;
    [context.strokeStyle, context.lineWidth] = [marker.line?.color, marker.line?.width || 1];
    for (let n = 0; n < x.length; n++) {
      context.fillStyle = colour ? `rgb(${colour(n)})` : marker.color;
      context.beginPath();
      const [across, up, half] = [px(x[n]), py(y[n]), marker.size / 2];
      if (marker.symbol === "square") context.rect(across - half, up - half, marker.size, marker.size);
      else context.arc(across, up, half, 0, 2 * Math.PI);
      context.fill();
      if (marker.line?.width) context.stroke();
    }
  };

  // Crowds are blended straight into pixels: a path for each dot costs ten times as much.
  const manyDots = (context, traces, { px, py }, ratio) => {
    const { width, height } = context.canvas;
    const image = new ImageData(width, height);
    const pixels = image.data;
    for (const { x, y, marker } of traces) {
      const [colour, radius] = [colourer(marker), (marker.size * ratio) / 2];
      for (let n = 0; n < x.length; n++) {
        const [across, up] = [px(x[n]) * ratio - 0.5, py(y[n]) * ratio - 0.5];
        if (!(across > radius + 1 && across < width - radius - 1 && up > radius + 1 && up < height - radius - 1)) continue;
        const rgb = colour(n);
        for (let row = Math.round(up - radius); row <= up + radius + 0.5; row++)
          for (let column = Math.round(across - radius); column <= across + radius + 0.5; column++) {
            const cover = radius + 0.5 - Math.sqrt((column - across) ** 2 + (row - up) ** 2);
            if (cover <= 0) continue;
            const at = 4 * (row * width + column);
            const alpha = Math.min(cover, 1) * (marker.opacity ?? 1);
            const total = alpha + (pixels[at + 3] / 255) * (1 - alpha);
            for (let c = 0; c < 3; c++) pixels[at + c] += ((rgb[c] - pixels[at + c]) * alpha) / total;
            pixels[at + 3] = 255 * total;
          }
      }
    }
    context.putImageData(image, 0, 0);
  };

  const texts = (context, trace, { px, py }, layout) => {
    const each = (value, n) => (Array.isArray(value) ? value[n] : value);
    const pad = trace.marker ? trace.marker.size - 1 : 0;
    const taken = []; // a text that would run into an earlier one of its trace is left out
    trace.text.forEach((html, n) => {
      const [vertical, horizontal] = each(trace.textposition, n).split(" ");
      const text = L.plainText(html);
      context.font = `${html.startsWith("<b>") ? 650 : 400} ${trace.textfont.size}px ${layout.font.family}`;
      context.textAlign = { left: "right", right: "left", center: "center" }[horizontal];
      context.textBaseline = { top: "bottom", bottom: "top", middle: "middle" }[vertical];
      const across = px(trace.x[n]) + { left: -pad, right: pad, center: 0 }[horizontal];
      const up = py(trace.y[n]) + { top: -pad, bottom: pad, middle: 0.5 }[vertical];
      const { width } = context.measureText(text);
      const left = across - width * { left: 1, right: 0, center: 0.5 }[horizontal];
      if (taken.some(([from, to, level]) => Math.abs(level - up) < 8 && left < to + 2 && from < left + width + 2)) return;
      taken.push([left, left + width, up]);
      if (trace.textfont.shadow) {
        const { size } = trace.textfont;
        [context.fillStyle, context.globalAlpha] = [layout.paper_bgcolor, 0.82];
        context.fillRect(left - 2, up - size * { top: 1, bottom: 0, middle: 0.5 }[vertical] - 1, width + 4, size + 2);
        context.globalAlpha = 1;
      }
      context.fillStyle = each(trace.textfont.color, n);
      context.fillText(text, across, up);
    });
  };

  L.paint = (plot, traces) => {
    let canvas = plot.querySelector("canvas.painted");
    if (!canvas && !traces.length) return;
    if (!canvas) {
      // Where WebGL traces go: over the grid, under shapes and annotations.
      canvas = Object.assign(document.createElement("canvas"), { className: "painted" });
      plot.querySelector(".gl-container").after(canvas);
    }
    const [layout, ratio] = [plot._fullLayout, devicePixelRatio];
    [canvas.width, canvas.height] = [layout.width * ratio, layout.height * ratio];
    Object.assign(canvas.style, { width: `${layout.width}px`, height: `${layout.height}px` });
    const context = canvas.getContext("2d", { willReadFrequently: true });
    context.scale(ratio, ratio);
    const dotted = traces.filter((trace) => trace.mode === "markers" && !trace.marker.symbol);
    const crowded = dotted.length === traces.length && dotted.reduce((sum, { x }) => sum + x.length, 0) >= CROWD;
    if (crowded) {
      const scales = L.scalesOf(plot, traces[0]);
      manyDots(context, traces, scales, ratio);
      const { xaxis, yaxis } = scales;
      context.globalCompositeOperation = "destination-in";
      return context.fillRect(xaxis._offset, yaxis._offset, xaxis._length, yaxis._length);
    }
    for (const trace of traces) {
      const scales = L.scalesOf(plot, trace);
      const { xaxis, yaxis } = scales;
      context.save();
      if (trace.cliponaxis !== false) {
        context.beginPath();
        context.rect(xaxis._offset - 1, yaxis._offset - 1, xaxis._length + 2, yaxis._length + 2);
        context.clip();
      }
      context.globalAlpha = trace.opacity ?? 1;
      if (trace.fill) {
        path(context, trace, scales, false);
        context.fillStyle = trace.fillcolor;
        context.fill();
      }
      if (trace.mode === "lines" && isDense(trace, scales)) bars(context, trace, scales, ratio);
      else if (trace.mode === "lines") {
        const { color, width, dash = "solid" } = trace.line;
        path(context, trace, scales, Array.isArray(trace.x));
        [context.strokeStyle, context.lineWidth, context.lineJoin] = [color, width, "bevel"];
        context.setLineDash(DASHES[dash] || (dash === "solid" ? [] : dash.split(",").map(parseFloat)));
        context.stroke();
      }
      if (trace.mode === "markers") fewDots(context, trace, scales);
      if (trace.mode.includes("text")) texts(context, trace, scales, layout);
      context.restore();
    }
  };
})();
