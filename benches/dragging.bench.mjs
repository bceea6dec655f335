// The playground's work for one step of a drag: the edit, the mesh, the buffers and the panel, but not the drawing.
import { Visitor, browser } from "../tests/browser/visitor.mjs";
import { report } from "./timing.mjs";

/** Runs in the page before it loads. Drawing and uploads do nothing, frames can be run at will, and the wasm's memory is at hand. */
function instrument() {
  const calls = ["drawElements", "drawArraysInstanced", "clear", "bufferData"];
  Object.assign(WebGL2RenderingContext.prototype, Object.fromEntries(calls.map((name) => [name, () => {}])));
  const { instantiateStreaming } = WebAssembly;
  WebAssembly.instantiateStreaming = async (...all) => {
    const result = await instantiateStreaming(...all);
    Object.assign(window, { wasmMemory: result.instance.exports.memory });
    return result;
  };
}

/** Runs in the page, with a point held. @param {{ place: number[], steps: number }} drag */
async function dragSteps({ place: [x, y], steps }) {
  const { requestAnimationFrame, wasmMemory } = window;
  /** @type {FrameRequestCallback[]} */
  const due = [];
  window.requestAnimationFrame = (callback) => due.push(callback);
  const [times, bytes] = [[], []];
  for (let step = 0; step < steps; step++) {
    const start = performance.now();
    const move = {
      pointerId: 1,
      pointerType: "mouse",
      clientX: x + 30 + 20 * Math.sin(step / 9),
      clientY: y + 20 * Math.cos(step / 9),
    };
    document.querySelector("#canvas").dispatchEvent(new PointerEvent("pointermove", move));
    due.shift()(start);
    times.push(performance.now() - start);
    bytes.push(wasmMemory.buffer.byteLength);
    if (step % 50 === 0) await new Promise((resolve) => setTimeout(resolve));
  }
  window.requestAnimationFrame = requestAnimationFrame;
  return { median: times.sort((a, b) => a - b)[steps >> 1], growth: bytes[steps - 1] - bytes[steps / 10] };
}

for (const [name, formula, steps, most] of [
  ["the whole torus", "((2 + cos v) cos u, (2 + cos v) sin u, sin v)", 10_000, 4],
  [
    "a net of over 10,000 points",
    "r = 1 + cos(9v)/20; ((3 + r cos v) cos u, (3 + r cos v) sin u, r sin v + sin(10u)/3)",
    500,
    16,
  ],
]) {
  const visitor = await Visitor.arrive({ prepare: (context) => context.addInitScript(instrument) });
  await visitor.fill("#formula", formula);
  for (const [axis, pieces] of steps === 500
    ? (await visitor.text("#summary"))
        .match(/(\d+) × (\d+) pieces/)
        .slice(1)
        .entries()
    : []) {
    await visitor.fill(`#order-${axis}`, Math.ceil(50 / pieces));
  }
  const place = await visitor.locate(0);
  await visitor.page.mouse.move(...place);
  await visitor.page.mouse.down();
  await visitor.frames();
  const { median, growth } = await visitor.page.evaluate(dragSteps, { place, steps });
  console.log(`${name}: ${await visitor.text("#verdict")}, ${await visitor.text("#summary")}`);
  report(`${name}: ms per drag step`, median, { most });
  report(`${name}: wasm bytes gained over ${steps} steps`, growth, { most: 0 });
  await visitor.leave();
}
await browser.close();
