// A lab's sliders, switches and menus. Each reads and writes its value as the kernel's number.

const KEY_STEPS = { ArrowRight: 1, ArrowUp: 1, ArrowLeft: -1, ArrowDown: -1, PageUp: 10, PageDown: -10 };
const NUMBER = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i;

export function bindControl(root, spec, moved) {
  const input = root.querySelector(`.cm-controls [name="${spec.name}"]`);
  const kinds = { range: slider, checkbox: toggle, "select-one": menu };
  return { ...spec, frame: input.closest(".cm-control"), ...kinds[input.type](input, spec, moved) };
}

// A control that lists presets is hidden under any other, and its parameter keeps that preset's value.
export const showsUnder = (control, preset) => !control.presets?.length || control.presets.includes(preset);

// A typed target or standard error. The kernel reads zero as a blank standard error.
export function bindTarget(root, spec, moved) {
  const box = root.querySelector(`.cm-targets [name="${spec.name}"]`);
  const optional = spec.name.startsWith("error_");
  let exact = 0;

  function set(value) {
    exact = value;
    box.value = value ? shown(value) : "";
    box.removeAttribute("aria-invalid");
  }
  function parse(text) {
    if (optional && !text.trim()) return 0;
    const [digits, scale] = text.includes("%") ? [text.replace(/ *% *$/, ""), 100] : [text, 1];
    const value = NUMBER.test(digits.trim()) ? Number(digits) / scale : NaN;
    if (!(value > 0 && value <= 1e12)) throw new Error(`${spec.label}: type a positive number, such as 0.05 or 5%.`);
    return value;
  }
  onTyping(box, parse, set, moved);
  return { ...spec, isTarget: true, get: () => exact, set, parse, text: () => String(exact || "") };
}

const shown = (value) => String(Number(value.toPrecision(8))); // the control keeps every digit

function onTyping(box, parse, set, moved) {
  box.addEventListener("change", () => {
    try {
      set(parse(box.value));
      moved();
    } catch (error) {
      box.setAttribute("aria-invalid", "true");
      moved(error);
    }
  });
}

function toggle(input, spec, moved) {
  onEdit(input, moved);
  return {
    get: () => Number(input.checked),
    set: (value) => (input.checked = Boolean(value)),
    text: () => String(input.checked),
    python: () => (input.checked ? "True" : "False"),
    parse(text) {
      if (text !== "true" && text !== "false") throw new Error(`${spec.label} must be true or false.`);
      return Number(text === "true");
    },
  };
}

function menu(input, spec, moved) {
  const options = [...input.options].map((option) => option.value);
  onEdit(input, moved);
  return {
    get: () => input.selectedIndex,
    set: (value) => (input.selectedIndex = value),
    text: () => input.value,
    python: () => JSON.stringify(input.value),
    parse(text) {
      if (!options.includes(text)) throw new Error(`${spec.label} must be one of: ${options.join(", ")}.`);
      return options.indexOf(text);
    },
  };
}

// Browsers send "change" after "input". It is news only if a script set the value without one.
function onEdit(input, edited) {
  let announced = false;
  input.addEventListener("input", () => ((announced = true), edited()));
  input.addEventListener("change", () => (announced || edited(), (announced = false)));
}

// The input has step="any", so that presets, links and Fit keep their exact values.
// Only the reader's own drags and key presses land on round steps.
function slider(input, { label, low, high, step }, moved) {
  const box = input.parentElement.querySelector(".cm-exact");
  const rounded = (value) => Number((Math.round(value / step) * step).toPrecision(12));
  let [exact, dragging] = [input.valueAsNumber, false];

  function set(value) {
    input.value = exact = Math.min(high, Math.max(low, value));
    box.value = shown(exact);
    box.removeAttribute("aria-invalid");
  }
  function parse(text) {
    const value = NUMBER.test(text.trim()) ? Number(text) : NaN;
    if (!(value >= low && value <= high)) throw new Error(`${label} must be a number from ${low} to ${high}.`);
    return value;
  }

  input.addEventListener("pointerdown", () => (dragging = true));
  input.addEventListener("change", () => (dragging = false));
  onEdit(input, () => {
    set(dragging ? rounded(input.valueAsNumber) : input.valueAsNumber);
    moved();
  });
  input.addEventListener("keydown", (event) => {
    if (!(event.key in KEY_STEPS)) return;
    event.preventDefault();
    event.stopPropagation(); // the theme turns the page on arrow keys
    set(rounded(exact + KEY_STEPS[event.key] * step));
    moved();
  });
  onTyping(box, parse, set, moved);
  return { get: () => exact, set, parse, text: () => String(exact), python: () => String(exact) };
}
