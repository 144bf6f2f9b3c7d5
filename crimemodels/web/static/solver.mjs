// The page's end of the worker. Callers wait for one answer before they ask again.
import { readView, writeRequest } from "./kernel.mjs";

const UNAVAILABLE = "The model could not be started. The page needs a web server and a recent browser.";

function newWorker() {
  const spare = window.cmSpareWorker; // the page may have started one already
  window.cmSpareWorker = null;
  return spare ?? new Worker(new URL("worker.mjs", import.meta.url), { type: "module" });
}

export function startSolver(spec) {
  const url = new URL(spec.wasm, import.meta.url).href;
  let worker;
  return (request) =>
    new Promise((resolve, reject) => {
      worker ??= newWorker();
      worker.onmessage = ({ data }) =>
        data.flat ? resolve(readView(data.flat, spec.fields)) : reject(new Error(data.error));
      worker.onerror = () => {
        worker = null;
        reject(new Error(UNAVAILABLE));
      };
      worker.postMessage({ url, request: writeRequest({ ...request, constants: spec.constants }) });
    });
}
