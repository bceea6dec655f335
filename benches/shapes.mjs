// The shapes that the benchmarks share, and the edit that makes each call a first one.
import assert from "node:assert/strict";
import { describe, examples } from "harmonet";

/** @param {string} name */
export function example(name) {
  const { formula, options } = examples.find((own) => own.name === name) ?? assert.fail(name);
  return describe(formula, options);
}

/** A different height for every call. @param {number} call */
export const nudge = (call) => 1e-9 * (call % 1000);

/**
 * Moves an inner control point, and gives a new shape that has worked nothing out yet. Call 0 leaves the point where it is.
 * @param {import("harmonet").Shape} shape
 */
export function afterAnEdit(shape) {
  const index = (shape.counts[1] ?? 0) + 1;
  const [x = 0, y = 0, z = 0] = shape.points.subarray(3 * index);
  return (/** @type {number} */ call) => shape.withPoint(index, [x, y, z + nudge(call)]);
}
