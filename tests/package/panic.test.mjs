// In a file of its own, so that the wasm has not yet decoded the names of any result.
import assert from "node:assert/strict";
import { test } from "node:test";
import { HarmonetError, describe } from "harmonet";
import { Handle, basis, out_of_bounds } from "../../pkg/wasm/harmonet.js";

const circle = describe("(cos t, sin t)");
/** A refusal is an object, so it needs names too. */
const refused = () => basis("no kind", 1, [], 1, 0);

function assertUsable() {
  assert.deepEqual(circle.pointAt(0), [1, 0]);
  assert.ok(Math.abs(circle.closestPoint([3, 4]).distance - 4) < 1e-12);
  // Enough shapes to push every earlier one out of the cache.
  for (let i = 1; i < 200; i++) assert.equal(describe(`(${i}cos t, sin t)`).bounds().max[0].toFixed(9), i.toFixed(9));
}

test("a panic is `internal` and carries its message, every time, and the package stays usable", (context) => {
  for (let round = 0; round < 3; round++) {
    // No input is known to panic. So this calls into the wasm while it decodes a name, and holds its table of them.
    const decode = context.mock.method(TextDecoder.prototype, "decode");
    circle.pointAt(0);
    decode.mock.mockImplementationOnce(refused, decode.mock.callCount());
    assert.throws(
      () => circle.curvatureAt(0),
      (error) => error instanceof HarmonetError && error.code === "internal" && /already borrowed/.test(error.message),
    );
    decode.mock.restore();
    assertUsable();
  }
  assert.ok(Math.abs(circle.curvatureAt(0).curvature - 1) < 1e-12);
});

test("a failed check of bounds is `internal` too, and its message names no erased place", (context) => {
  const area = context.mock.method(Handle.prototype, "area", out_of_bounds);
  assert.throws(() => circle.area(), {
    code: "internal",
    message: "this is a bug in Harmonet: an index is out of bounds",
  });
  area.mock.restore();
  assertUsable();
});

test("running out of stack or memory is `limit`, and the package stays usable", (context) => {
  const endless = () => 1 + endless();
  // The bindings ask wasm for as much memory as the length says.
  const greedy = function () {
    return this.points_at({ length: 2 ** 29 - 1 });
  };
  for (const failure of [endless, greedy]) {
    const area = context.mock.method(Handle.prototype, "area", failure);
    assert.throws(() => circle.area(), { name: "HarmonetError", code: "limit" });
    area.mock.restore();
    assertUsable();
  }
});
