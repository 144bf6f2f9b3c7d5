// From a panel and its views to the numbers drawn: the twin of labs/traces.py and core/display.py.

export const ROOM_FOR_LABELS = 0.16;

function gather(numbers, view, scale) {
  const items = typeof numbers === "string" ? [numbers] : numbers;
  return items
    .flatMap((item) => (typeof item === "string" ? [...view[item]] : [item]))
    .map((number) => (Number.isFinite(number) ? number * scale : NaN));
}

export function tracesOf(panel, view, baseline) {
  const yScale = panel.y?.scale ?? 1;
  return panel.series.map((series) => {
    const source = series.of_baseline ? baseline : view;
    return {
      series,
      x: gather(series.x, source, panel.x.scale),
      y: gather(series.y, source, yScale),
      error: gather(series.error, source, yScale),
    };
  });
}

// The axis's own limits, doubled as often as the numbers need.
export function limits(axis, drawn, room = 0) {
  const place = axis.log ? Math.log10 : Number;
  const numbers = axis.fixed ? [] : drawn.flat().map(place).filter(Number.isFinite);
  const [least, most] = [Math.min(...numbers), Math.max(...numbers)];
  let [low, high] = [place(axis.low), place(axis.high)];
  for (;;) {
    const [span, aroundZero] = [high - low, low < 0 && 0 < high && !axis.log];
    if (most > high - (most > 0 ? room * span : 0)) high += aroundZero ? high : span;
    else if (least < low + (least < 0 ? room * span : 0)) low += aroundZero ? low : -span;
    else return axis.log ? [10 ** low, 10 ** high] : [low, high];
  }
}

export function inWords({ template, decimals, scale }, value, signed = false) {
  if (!Number.isFinite(value)) return "undefined";
  const places = { minimumFractionDigits: decimals, maximumFractionDigits: decimals };
  const digits = (Math.abs(value) * scale).toLocaleString("en-US", places);
  const sign = !/[1-9]/.test(digits) ? "" : value < 0 ? "−" : signed ? "+" : "";
  return sign + template.replace("{}", () => digits);
}
