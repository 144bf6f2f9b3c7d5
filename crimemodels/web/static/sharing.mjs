// Taking a lab away: as a link, as Python, or as the numbers drawn.
import { showsUnder } from "./controls.mjs";

const isMoved = (control, start) => control.get() !== start[control.position];

export function linkTo(root, spec, controls) {
  const url = new URL(location.href);
  const start = spec.presets[root.dataset.preset];
  const needed = controls.filter((control) => !control.isTarget || isMoved(control, start));
  const settings = needed.map((control) => [control.name, control.text()]);
  url.search = new URLSearchParams([["lab", root.id], ["preset", root.dataset.preset], ...settings]);
  url.hash = root.id;
  return url.href;
}

// What this page's address asks of the lab. Nothing from it is ever shown, only checked.
export function readLink(root, spec, controls) {
  const query = new URLSearchParams(location.search);
  if (query.get("lab") !== root.id) return null;
  // A link without a preset means the model's default, whichever one the lesson opens on.
  const preset = query.get("preset") ?? spec.default_preset;
  if (!Object.hasOwn(spec.presets, preset)) throw new Error("It names a preset that does not exist.");
  const named = controls.filter((control) => query.has(control.name) && showsUnder(control, preset));
  return { preset, values: named.map((control) => [control, control.parse(query.get(control.name))]) };
}

export function asPython(spec, preset, controls) {
  let code = spec.python.replaceAll("{preset}", JSON.stringify(preset));
  const changes = [];
  const targets = controls.filter((control) => control.isTarget);
  if (targets.some((control) => isMoved(control, spec.presets[preset]))) code += targetsAsPython(targets);
  for (const control of controls.filter((control) => !control.isTarget)) {
    const blank = `{${control.name}}`;
    if (code.includes(blank)) code = code.replaceAll(blank, control.python());
    else if (isMoved(control, spec.presets[preset])) {
      changes.push(`    ${control.name}=${control.python()},\n`);
    }
  }
  const replace = changes.length ? `.replace(\n${changes.join("")})` : "";
  const params = code.includes("params") ? `params = ${spec.model}.preset("${preset}")${replace}\n` : "";
  return `from crimemodels import ${spec.model}\n\n${params}${code}\n`;
}

function targetsAsPython(targets) {
  const typed = Object.fromEntries(targets.map((control) => [control.name, control.get()]));
  const moments = Object.keys(typed).filter((name) => name.startsWith("target_")).map((name) => name.slice(7));
  const rows = moments.map((name) => `    ("${name}", ${typed[`target_${name}`]}, ${typed[`error_${name}`] || "None"}),\n`);
  return `\n\nimport pandas as pd\n\nrows = [\n${rows.join("")}]\n` +
    'target = pd.DataFrame(rows, columns=["moment", "value", "standard_error"])  # for estimate()';
}

export function asCsv(panels, traces) {
  const rows = [["panel", "series", "x_label", "x", "y_label", "y"]];
  panels.forEach((panel, at) => {
    for (const { series, x, y } of traces[at]) {
      const up = panel.y ? y : panel.categories;
      x.forEach((across, n) => rows.push([panel.title, series.label, panel.x.label, across, panel.y?.label ?? "", up[n]]));
    }
  });
  return `\ufeff${rows.map((row) => row.map(cell).join(",")).join("\r\n")}\r\n`;
}

function cell(value) {
  if (typeof value === "number") return Number.isFinite(value) ? String(value) : "";
  // A spreadsheet would run text that starts like a formula.
  return `"${value.replace(/^[=+\-@]/, "'$&").replaceAll('"', '""')}"`;
}

export function download(name, text) {
  const link = document.createElement("a");
  link.href = URL.createObjectURL(new Blob([text], { type: "text/csv" }));
  link.download = name;
  link.click();
  URL.revokeObjectURL(link.href);
}
