// Brings each .cm-lab on the page to life.
import { drawPanel } from "./charts.mjs";
import { bindControl, bindTarget, showsUnder } from "./controls.mjs";
import { asCsv, asPython, download, linkTo, readLink } from "./sharing.mjs";
import { startSolver } from "./solver.mjs";
import { inWords, tracesOf } from "./traces.mjs";

const progressOf = (view) => view.progress?.[0] ?? 1;
const sleep = (seconds) => new Promise((resolve) => setTimeout(resolve, 1000 * seconds));

class Lab {
  baselines = {};
  memory = [];
  waiting = null; // the newest request, which replaces any older one
  busy = false;
  stopped = false;
  traces = null;
  notice = "";

  constructor(root) {
    this.root = root;
    this.spec = JSON.parse(this.find("script").textContent);
    this.solve = startSolver(this.spec);
    const moved = (error) => this.ask({ error });
    this.everyControl = [
      ...this.spec.controls.map((spec) => bindControl(root, spec, moved)),
      ...this.spec.targets.map((spec) => bindTarget(root, spec, moved)),
    ];
    this.bindTools();
    root.classList.add("cm-scripted");
    this.usePreset(root.dataset.preset);
    this.followLink();
    this.ask({});

    const redraw = () => this.traces && this.drawCharts();
    new MutationObserver(redraw).observe(document.documentElement, { attributeFilter: ["data-theme"] });
  }

  find(selector) {
    return this.root.querySelector(selector);
  }

  bindTools() {
    const { root, spec } = this;
    const reset = () => {
      this.usePreset(this.find("[name=preset]").value);
      this.ask({ forget: true });
    };
    const tools = {
      reset,
      stop: () => (this.stopped = true),
      link: () => this.copy(linkTo(root, spec, this.controls)),
      python: () => this.copy(asPython(spec, root.dataset.preset, this.controls)),
      csv: () => this.traces && download(`${spec.model}-${spec.name}.csv`, asCsv(spec.panels, this.traces)),
    };
    this.find("[name=preset]").addEventListener("change", reset);
    for (const button of root.querySelectorAll("button")) {
      const { tool, action } = button.dataset;
      button.addEventListener("click", tools[tool] ?? (() => this.ask({ action: Number(action) })));
    }
  }

  usePreset(preset) {
    this.root.dataset.preset = this.find("[name=preset]").value = preset;
    this.controls = this.everyControl.filter((control) => showsUnder(control, preset));
    for (const control of this.everyControl) {
      control.set(this.spec.presets[preset][control.position]);
      if (control.frame) control.frame.hidden = !showsUnder(control, preset);
    }
    for (const origin of this.root.querySelectorAll(".cm-origin")) origin.hidden = origin.dataset.of !== preset;
  }

  followLink() {
    try {
      const link = readLink(this.root, this.spec, this.everyControl);
      if (!link) return;
      this.usePreset(link.preset);
      for (const [control, value] of link.values) control.set(value);
    } catch (error) {
      this.notice = `This link could not be used, so the lab shows its preset. ${error.message}`;
    }
  }

  async copy(text) {
    const box = Object.assign(this.find(".cm-copied"), { hidden: false, value: text });
    box.rows = Math.max(3, text.split("\n").length);
    try {
      await navigator.clipboard.writeText(text);
      this.find(".cm-status").textContent = "Copied. The text is also in the box below.";
    } catch {
      box.select();
      this.find(".cm-status").textContent = "Copy the text from the box below.";
    }
  }

  async ask(request) {
    this.waiting = { action: 0, ...request, forget: request.forget || this.waiting?.forget };
    this.stopped = false;
    this.root.dataset.state = "solving";
    this.find(".cm-copied").hidden = true;
    if (this.busy) return;
    this.busy = true;
    let state;
    while (this.waiting) {
      const next = this.waiting;
      this.waiting = null;
      state = await this.run(next).then(() => "ready", (error) => this.explain(error));
    }
    this.showProgress(1);
    this.busy = false;
    this.root.dataset.state = state;
    dispatchEvent(new Event("cm-settled"));
  }

  async run({ action, error, forget }) {
    if (forget) this.memory = [];
    if (error) throw error;
    const preset = this.root.dataset.preset;
    const start = this.spec.presets[preset];
    // Until the reader moves something, their economy is the baseline, and one solve gives both.
    const unmoved = this.controls.every((control) => control.get() === start[control.position]);
    const isBaseline = unmoved && !action && !this.memory.length;
    const known = this.baselines[preset];
    if (isBaseline && known) return (this.memory = known.memory ?? []), this.show(known, known);
    if (!isBaseline) this.baselines[preset] ??= await this.solveBaseline(start);
    const { moves = [], pause = 0 } = this.spec.actions[action - 1] ?? {};
    for (let step = 0; ; step++) {
      const values = [...start];
      if (this.waiting) return;
      for (const control of this.controls) values[control.position] = control.get();
      const view = await this.solve({ values, baseline: start, memory: this.memory, action, step });
      this.memory = view.memory ?? [];
      if (!this.waiting) moves.forEach((name, at) => this.control(name).set(view.moved[at]));
      this.show(view, this.baselines[preset] ?? view);
      if (isBaseline && progressOf(view) >= 1) this.baselines[preset] = view;
      if (progressOf(view) >= 1) return;
      this.showProgress(progressOf(view));
      await sleep(pause);
      if (this.stopped) return this.find(".cm-status").append(" Stopped before the end.");
    }
  }

  control(name) {
    return this.everyControl.find((control) => control.name === name);
  }

  async solveBaseline(values) {
    for (let step = 0, memory = []; ; step++) {
      const view = await this.solve({ values, baseline: values, memory, action: 0, step });
      if (progressOf(view) >= 1) return view;
      memory = view.memory;
    }
  }

  show(view, baseline) {
    for (const { name, format, is_change, has_target } of this.spec.readouts) {
      const output = this.find(`output[name="${name}"]`);
      output.dataset.value = view[name][0];
      output.textContent = inWords(format, view[name][0], is_change);
      if (!is_change) output.nextElementSibling.textContent = `baseline ${inWords(format, baseline[name][0])}`;
      if (has_target) output.nextElementSibling.append(`, data ${inWords(format, view[`target_${name}`][0])}`);
    }
    const notes = this.spec.notes.filter(([field]) => view[field][0] > 0).map(([, note]) => note);
    this.find(".cm-status").textContent = this.notice || notes.join(" ") || this.headline(view);
    this.notice = "";
    this.root.classList.remove("cm-stale");
    this.root.classList.add("cm-live");
    this.traces = this.spec.panels.map((panel) => tracesOf(panel, view, baseline));
    this.drawCharts();
  }

  // The status line is what a screen reader hears after each move.
  headline(view) {
    const { name, label, format, is_change } = this.spec.readouts[0];
    return `Solved. ${label}: ${inWords(format, view[name][0], is_change)}.`;
  }

  drawCharts() {
    this.root.querySelectorAll(".cm-chart").forEach((frame, at) => drawPanel(frame, this.spec.panels[at], this.traces[at]));
  }

  showProgress(share) {
    this.find(".cm-working").hidden = share >= 1;
    this.find("progress").value = share;
  }

  explain(error) {
    const picture = this.traces ? "the last one that solved" : "the baseline";
    this.find(".cm-status").textContent = `${error.message} The faded picture is ${picture}.`;
    this.root.classList.add("cm-stale");
    return "error";
  }
}

for (const root of document.querySelectorAll(".cm-lab")) new Lab(root);
