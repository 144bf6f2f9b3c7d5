// Draws a panel with Plotly. Titles and legends are HTML, so that they wrap on a narrow screen.
import { ROOM_FOR_LABELS, inWords, limits } from "./traces.mjs";

const MARKERS = {
  points: { symbol: "circle", size: 8 },
  rings: { symbol: "circle-open", size: 8, line: { width: 1.5 } },
  star: { symbol: "star", size: 16 },
};
const lastDrawn = new WeakMap();

export async function drawPanel(chart, panel, traces) {
  const style = getComputedStyle(chart);
  const data = traces.map((trace) => (panel.y ? curve(trace) : bars(trace, panel))).filter(Boolean);
  const layout = layoutOf(panel, traces, style, chart);
  const picture = JSON.stringify([data, layout]);
  if (lastDrawn.get(chart) === picture) return;
  lastDrawn.set(chart, picture);
  await Plotly.react(chart, data, layout, { staticPlot: true });
}

function curve({ series: { kind, colour, levels }, x, y, z, error }) {
  if (kind === "contour") {
    if (!z.length) return null;
    return {
      type: "contour", x, y, showscale: false, line: { color: colour, width: 1 },
      z: y.map((_, row) => z.slice(row * x.length, (row + 1) * x.length)),
      contours: { coloring: "none", start: levels[0], end: levels.at(-1), size: levels[1] - levels[0] },
    };
  }
  if (kind in MARKERS) {
    const errors = error.length ? { error_y: { array: error, color: colour, width: 0, thickness: 1 } } : {};
    return { x, y, mode: "markers", marker: { ...MARKERS[kind], color: colour }, ...errors };
  }
  return { x, y, mode: "lines", line: { color: colour, width: 2.5, dash: kind === "dashes" ? "6px,4px" : "solid" } };
}

function bars({ series, x }, panel) {
  const ownColours = panel.category_colours.length && !series.of_baseline;
  return {
    type: "bar", orientation: "h", x, y: panel.categories,
    marker: { color: ownColours ? panel.category_colours : series.colour },
    text: x.map((size) => inWords(panel.bar_format, size)),
    textposition: "outside", constraintext: "none", cliponaxis: false, textfont: { size: 11 },
  };
}

function layoutOf(panel, traces, style, chart) {
  const [gridcolor, linecolor] = ["--cm-grid", "--cm-muted"].map((name) => style.getPropertyValue(name));
  const axis = (spec, drawn, room) => ({
    title: { text: spec.label, standoff: 6, font: { size: 12 } },
    type: spec.log ? "log" : "linear", range: limits(spec, drawn, room), nticks: 7,
    exponentformat: spec.log ? "power" : "none", gridcolor, linecolor, zerolinecolor: linecolor,
    ...(spec.log ? { dtick: 1 } : {}),
  });
  const longestName = Math.max(0, ...panel.categories.map((name) => name.length));
  return {
    width: chart.clientWidth, height: chart.clientHeight, showlegend: false, bargap: 0.2,
    // Fixed margins keep the picture still, and spare Plotly a second pass.
    margin: { t: 8, r: 14, b: 42, l: panel.y ? 56 : 14 + 6.4 * longestName },
    paper_bgcolor: "rgba(0,0,0,0)", plot_bgcolor: "rgba(0,0,0,0)",
    font: { color: style.color, size: 12, family: style.fontFamily },
    xaxis: axis(panel.x, traces.map(({ x }) => x), panel.y ? 0 : ROOM_FOR_LABELS),
    yaxis: panel.y
      ? axis(panel.y, traces.map(({ y }) => y))
      : { type: "category", range: [panel.categories.length - 0.5, -0.5], showgrid: false, ticksuffix: " " },
  };
}
