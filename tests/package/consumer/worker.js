// Loads the wasm only after a forgotten init() and a failed one.
import init, { describe, examples } from "./node_modules/harmonet/pkg/index.js";

const codeOf = (call) =>
  Promise.resolve()
    .then(call)
    .catch((error) => error.code);

async function main() {
  const forgotten = await codeOf(() => describe(examples[0].formula));
  const wrong = await codeOf(() => init(new Uint8Array(8)));
  await Promise.all([init(), init()]);
  postMessage(`${forgotten} ${wrong} ${describe("(cos t, sin t)").length().toFixed(6)}`);
}

main();
