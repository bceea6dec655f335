// In a file of its own, so that no other test has grown wasm memory first.
import assert from "node:assert/strict";
import { test } from "node:test";
import { Shape, describe } from "harmonet";
import { initSync } from "../../pkg/wasm/harmonet.js";

test("200,000 shapes and as many failed calls in one synchronous loop leave wasm memory level", () => {
  const circle = describe("(cos t, sin t)");
  const making = [
    () => describe("(cos t, sin 2t)"),
    (i) => circle.withPoint(1, [i, 1]),
    () => circle.split(0, 1),
    () => new Shape(circle),
  ];
  const failing = [
    () => describe("(cos t, q)"),
    () => describe("t", { order: -1 }),
    () => circle.pointAt(9),
    () => circle.withPoint(0, [1]),
    () => Shape.fromJSON("{}"),
  ];
  const churn = (rounds) => {
    for (let i = 0; i < rounds; i++) {
      making[i % making.length](i);
      assert.throws(failing[i % failing.length]);
    }
    return initSync().memory.buffer.byteLength;
  };
  Error.stackTraceLimit = 0;
  const settled = churn(2000);
  assert.ok(churn(200_000) <= settled + 65_536);
  assert.deepEqual(circle.pointAt(0), [1, 0]);
});
