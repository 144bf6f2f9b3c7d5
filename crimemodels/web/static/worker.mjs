// Runs a kernel away from the page, so that the page never freezes.
import { loadKernel } from "./kernel.mjs";

let kernel;

async function fetchKernel(url) {
  const response = await fetch(url);
  if (!response.ok) throw new Error("The model could not be loaded. Try reloading the page.");
  return loadKernel(await response.arrayBuffer());
}

onmessage = async ({ data: { url, request } }) => {
  try {
    kernel ??= await fetchKernel(url);
    postMessage({ flat: kernel(request) });
  } catch (error) {
    postMessage({ error: error.message });
  }
};
