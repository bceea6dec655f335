// Whatever is typed draws, and the page goes on while the worker is busy.
import assert from "node:assert/strict";
import { after, test } from "node:test";
import { assertNear } from "../support.mjs";
import { Visitor, browser } from "./visitor.mjs";

after(() => browser.close());

const SMALL = { viewport: { width: 1000, height: 700 } };
const CURVE = [22, 103, 196];

test("the first formulas of a student draw with no click, over ranges that can be changed", async () => {
  const visitor = await Visitor.arrive(SMALL);
  let before = await visitor.picture();
  for (const [text, names, at, point] of [
    ["y = x^2", ["x"], [1.5], [1.5, 2.25]],
    ["y = sin x", ["x"], [1], [1, Math.sin(1)]],
    ["z = sin(x)cos(y)", ["x", "y"], [1, 2], [1, 2, Math.sin(1) * Math.cos(2)]],
    ["(cos t, sin t, t)", ["t"], [1], [Math.cos(1), Math.sin(1), 1]],
    ["r = θ", ["θ"], [2], [2 * Math.cos(2), 2 * Math.sin(2)]],
  ]) {
    await visitor.fill("#formula", text);
    assert.deepEqual([await visitor.text("#verdict"), await visitor.texts("#ranges var")], ["Exact", names], text);
    assertNear((await visitor.shape()).pointAt(at), point, 1e-12, text);
    const picture = await visitor.picture();
    assert.ok(picture.change(before) > 1000, text);
    assert.ok((await visitor.texts("#labels span:visible")).filter((label) => /\d/.test(label)).length >= 4, text);
    before = picture;
  }
  await visitor.fill("#range-0-1", "3pi/2");
  assertNear((await visitor.shape()).axes[0].breaks.slice(-1), [1.5 * Math.PI], 1e-15);
  assert.equal(await visitor.value("#range-0-1"), "3π/2");

  await visitor.fill("#formula", "y = exp(-x^2)");
  assert.match(await visitor.text("#verdict"), /^Approximate to 0.000\d+$/);
  await visitor.fill("#formula", "y = tan x");
  assert.match(await visitor.text("#gaps"), /^5 branches/);
  assert.equal(String(await visitor.downloadFor("web")).match(/M[-\d ]/g).length, 5);
  const label = async (text) => {
    const boxes = await visitor.page.$$eval(
      "#labels span",
      (all, text) => all.filter((own) => own.textContent === text).map((own) => own.getBoundingClientRect().toJSON()),
      text,
    );
    return boxes.map(({ x, y, width, height }) => [x + width / 2, y + height / 2]);
  };
  // The curve passes through (4, tan 4), going by the numbers on the axes.
  const [[[x4], [, y4]], [, [, yMinus4]], picture] = [await label("4"), await label("−4"), await visitor.picture()];
  assert.ok(picture.has([x4, (y4 + yMinus4) / 2 + ((y4 - yMinus4) * Math.tan(4)) / 8], CURVE));

  await visitor.fill("#formula", "y = a x^2 + b\nspare = 3");
  assert.match(await visitor.text("#problem"), /^a has no value/);
  await visitor.click("#define");
  assert.deepEqual(await visitor.texts("#constants label"), ["a", "b"]);
  await visitor.fill("#constant-1-value", "-1/8");
  assertNear((await visitor.shape()).pointAt(1), [1, 0.875], 1e-14);
  await visitor.leave();
});

/** Keeps every worker, and holds back any job that has the word "stall" in it. */
function watchWorkers() {
  window.workers = [];
  window.Worker = class extends Worker {
    constructor(...all) {
      super(...all);
      window.workers.push(this);
    }
    postMessage(data, transfer) {
      this.isStalled = data instanceof Uint8Array && new TextDecoder().decode(data).includes("stall");
      if (!this.isStalled) super.postMessage(data, transfer);
    }
    terminate() {
      this.isEnded = true;
      super.terminate();
    }
  };
}

test("while the worker is busy the page says so and still turns, and new text drops the work", async () => {
  const fetched = [];
  const visitor = await Visitor.arrive({
    ...SMALL,
    prepare(context) {
      context.on("request", (request) => fetched.push(request.url()));
      return context.addInitScript(watchWorkers);
    },
  });
  await visitor.page.waitForSelector("#measures:not(:empty)");
  const torus = await visitor.picture();
  await visitor.page.fill("#formula", "(cos t, sin t) # stall");
  await visitor.page.getByText("Working…").waitFor();
  await visitor.page.mouse.move(420, 200);
  await visitor.page.mouse.down();
  await visitor.page.mouse.move(520, 240);
  await visitor.page.mouse.up();
  assert.ok((await visitor.picture()).change(torus) > 5000);
  // A picture hides the sign, which comes back only after its delay.
  await visitor.page.waitForSelector("#busy");

  await visitor.fill("#formula", "(2cos t, sin t)");
  assert.deepEqual(await visitor.page.evaluate(() => window.workers.map((own) => own.isEnded === true)), [true, false]);
  assert.ok((await visitor.page.isHidden("#busy")) && /9 points/.test(await visitor.text("#summary")));
  assert.equal(fetched.filter((address) => address.endsWith(".wasm")).length, 1);
  assert.equal(await visitor.page.evaluate(() => window.crossOriginIsolated), false);
  await visitor.leave();
});

test("where no worker can start, the page does the work itself", async () => {
  const visitor = await Visitor.arrive({
    ...SMALL,
    prepare: (context) => context.route("**/worker.js", (route) => route.fulfill({ status: 404 })),
  });
  await visitor.fill("#formula", "y = x^2");
  assertNear((await visitor.shape()).pointAt(2), [2, 4], 1e-14);
  await visitor.context.close();
});
