// Does the playground's long jobs, in another instance of the page's own wasm. The page ends it to drop a job.

/** @type {Promise<{ reply(question: Uint8Array): Uint8Array }>} */
let ready;

/** @param {{ glue: string, module: WebAssembly.Module }} start */
async function load({ glue, module }) {
  const exports = await import(glue);
  await exports.default({ module_or_path: module });
  return exports;
}

// The first message says what to load. Each later one gets bytes back: none after a trap, and null if nothing loaded.
self.onmessage = async ({ data }) => {
  if (!(data instanceof Uint8Array)) {
    ready = load(data);
    return;
  }
  const exports = await ready.catch(() => undefined);
  try {
    const bytes = exports?.reply(data) ?? null;
    self.postMessage(bytes, { transfer: bytes ? [bytes.buffer] : [] });
  } catch {
    self.postMessage(new Uint8Array());
  }
};
