// Draws a panel with Chart.js. Titles and legends are HTML, so that they wrap on a narrow screen.
import { ROOM_FOR_LABELS, inWords, limits } from "./traces.mjs";

const MARKS = {
  line: { showLine: true, borderWidth: 2.5, pointRadius: 0 },
  dashes: { showLine: true, borderWidth: 2.5, pointRadius: 0, borderDash: [6, 4] },
  hairline: { showLine: true, borderWidth: 1, pointRadius: 0 },
  points: { pointRadius: 4, clip: 6 },
  dots: { pointRadius: 2, borderWidth: 0 },
  rings: { pointRadius: 4, borderWidth: 1.5, backgroundColor: "transparent", clip: 6 },
  diamond: { pointRadius: 8, pointStyle: "rectRot", clip: 9 },
};

export function drawPanel(frame, panel, traces) {
  const canvas = frame.firstElementChild;
  const style = getComputedStyle(frame);
  Chart.defaults.font.family = style.fontFamily;
  const datasets = traces.map((trace, at) => (panel.y ? curve(trace, at) : bars(trace, panel)));
  const options = optionsOf(panel, traces, style);
  const chart = Chart.getChart(canvas);
  if (chart) {
    datasets.forEach((dataset, at) => Object.assign(chart.data.datasets[at], dataset));
    chart.options = options;
    chart.update();
  } else {
    const plugins = [panel.y ? errorBars : barLabels(panel.bar_format)];
    const data = { labels: [...panel.categories], datasets };
    new Chart(canvas, { type: panel.y ? "scatter" : "bar", data, options, plugins });
  }
}

function curve({ series: { kind, colour }, x, y, error }, at) {
  const data = x.map((across, index) => ({ x: across, y: y[index], error: error[index] }));
  return { data, order: -at, borderColor: colour, backgroundColor: colour, ...MARKS[kind] };
}

function bars({ series, x }, panel) {
  const ownColours = panel.category_colours.length && !series.of_baseline;
  const backgroundColor = ownColours ? panel.category_colours : series.colour;
  return { data: x, backgroundColor, barPercentage: 1, categoryPercentage: 0.8 };
}

function optionsOf(panel, traces, style) {
  const { color } = style;
  const [faint, strong] = ["--cm-grid", "--cm-muted"].map((name) => style.getPropertyValue(name));
  const axis = (spec, drawn, room) => {
    const [min, max] = limits(spec, drawn, room);
    const ticks = { color, maxTicksLimit: 7, maxRotation: 0, includeBounds: false };
    if (spec.log) ticks.callback = (value) => value.toLocaleString("en-US", { maximumSignificantDigits: 1 });
    const powersOfTen = (scale) => (scale.ticks = scale.ticks.filter(({ value }) => Math.log10(value) % 1 === 0));
    return {
      type: spec.log ? "logarithmic" : "linear", min, max, ticks,
      afterBuildTicks: spec.log ? powersOfTen : undefined,
      title: { display: true, text: spec.label, color, padding: 2 },
      grid: { color: ({ tick }) => (tick?.value === 0 ? strong : faint) },
    };
  };
  const categories = { type: "category", ticks: { color, autoSkip: false }, grid: { display: false } };
  return {
    color, animation: false, maintainAspectRatio: false, events: [], locale: "en-US",
    indexAxis: panel.y ? "x" : "y", layout: { padding: { top: 6, right: 8 }, autoPadding: false },
    plugins: { legend: { display: false }, tooltip: { enabled: false } },
    scales: {
      x: axis(panel.x, traces.map(({ x }) => x), panel.y ? 0 : ROOM_FOR_LABELS),
      y: panel.y ? axis(panel.y, traces.map(({ y }) => y)) : categories,
    },
  };
}

function eachMark(chart, draw) {
  chart.ctx.save();
  chart.data.datasets.forEach((dataset, at) => {
    chart.getDatasetMeta(at).data.forEach((mark, index) => draw(mark, dataset.data[index], dataset));
  });
  chart.ctx.restore();
}

const errorBars = {
  id: "errorBars",
  afterDatasetsDraw(chart) {
    eachMark(chart, (mark, { y, error }, { borderColor }) => {
      if (!error) return;
      const [top, bottom] = [y + error, y - error].map((end) => chart.scales.y.getPixelForValue(end));
      chart.ctx.fillStyle = borderColor;
      chart.ctx.fillRect(mark.x - 0.5, top, 1, Math.min(bottom, chart.chartArea.bottom) - top);
    });
  },
};

// Each value goes past the end of its bar, or on the other side of zero if it would not fit there.
const barLabels = (format) => ({
  id: "barLabels",
  afterDatasetsDraw(chart) {
    const { ctx, chartArea } = chart;
    eachMark(chart, (bar, size) => {
      if (!Number.isFinite(size)) return;
      Object.assign(ctx, { font: `11px ${Chart.defaults.font.family}`, fillStyle: chart.options.color });
      Object.assign(ctx, { textAlign: "left", textBaseline: "middle" });
      const text = ` ${inWords(format, size)} `;
      const { width } = ctx.measureText(text);
      const [outside, opposite] = size < 0 ? [bar.x - width, bar.base] : [bar.x, bar.base - width];
      const fits = outside >= chartArea.left && outside + width <= chart.width;
      ctx.fillText(text, fits ? outside : opposite, bar.y);
    });
  },
});
