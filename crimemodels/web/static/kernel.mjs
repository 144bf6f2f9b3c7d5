// Calls a lab's WebAssembly entry. Requests and views are laid out as in labs/protocol.py.

export async function loadKernel(bytes) {
  const module = await WebAssembly.compile(bytes);
  let wasm = null;
  return (request) => {
    if (!wasm) {
      wasm = new WebAssembly.Instance(module, {}).exports;
      wasm._initialize();
    }
    try {
      return run(wasm, request);
    } catch (error) {
      wasm = null; // a kernel that raised has leaked its arrays
      throw error;
    }
  };
}

function run(wasm, request) {
  const address = wasm.reserve(request.length);
  new Float64Array(wasm.memory.buffer, address, request.length).set(request);
  const length = wasm.run(request.length); // memory may grow, so look at it only afterwards
  if (length >= 0) return new Float64Array(wasm.memory.buffer, wasm.view(), length).slice();
  throw new Error(messageIn(new Uint8Array(wasm.memory.buffer, wasm.failure(), wasm.failure_length())));
}

// numba stores an exception as a pickle of (class, (message,), location). The message is the
// string that is followed by the opcodes MEMOIZE and TUPLE1.
function messageIn(pickle) {
  const [SHORT_STRING, LONG_STRING, MEMOIZE, TUPLE1] = [0x8c, 0x58, 0x94, 0x85];
  for (let at = 11; at + 5 < pickle.length; at++) {
    if (pickle[at] !== SHORT_STRING && pickle[at] !== LONG_STRING) continue;
    const short = pickle[at] === SHORT_STRING;
    const start = at + (short ? 2 : 5);
    const end = start + pickle[at + 1] + (short ? 0 : 256 * pickle[at + 2]);
    if (pickle[end] === MEMOIZE && pickle[end + 1] === TUPLE1) {
      return new TextDecoder().decode(pickle.slice(start, end));
    }
  }
  return "The model could not be solved here.";
}

export function writeRequest({ values, baseline, memory, action, step, constants }) {
  const parts = [values, baseline, memory, [action], [step], constants];
  return Float64Array.from(parts.flatMap((part) => [part.length, ...part]));
}

export function readView(flat, fields) {
  let start = 0;
  const next = () => flat.subarray(start + 1, (start += 1 + flat[start]));
  const named = (field, part) =>
    typeof field === "string" ? [[field, part]] : field.map((name, at) => [name, [part[at]]]);
  return Object.fromEntries(fields.flatMap((field) => named(field, next())));
}
