// Hands a Harmonet curve or patch to three.js and to verb-nurbs, with no loss.
import { Vector4 } from "three";
import { NURBSCurve } from "three/addons/curves/NURBSCurve.js";
import { NURBSSurface } from "three/addons/curves/NURBSSurface.js";

/** @typedef {import("harmonet").Nurbs} Nurbs */

/**
 * One item per control point: a list for a curve, and a list of rows for a patch.
 * @template T
 * @param {Nurbs} nurbs
 * @param {(point: number[], weight: number) => T} item
 */
function grid({ counts, dimension, points, weights }, item) {
  const inSpace = (/** @type {number} */ i) => [...points.subarray(i * dimension, (i + 1) * dimension), 0].slice(0, 3);
  const all = Array.from(weights, (weight, i) => item(inSpace(i), weight));
  const [rows = 0, columns] = counts;
  return columns ? Array.from({ length: rows }, (_, i) => all.slice(i * columns, (i + 1) * columns)) : all;
}

/** @param {Nurbs} nurbs */
export function toThree(nurbs) {
  const { degrees, knots } = nurbs;
  const points = grid(nurbs, (point, weight) => new Vector4(...point, weight));
  return degrees.length === 1
    ? new NURBSCurve(degrees[0], knots[0], points)
    : new NURBSSurface(degrees[0], degrees[1], knots[0], knots[1], points);
}

/** @param {Nurbs} nurbs */
export function toVerb(nurbs) {
  const kind = nurbs.degrees.length === 1 ? verb.geom.NurbsCurve : verb.geom.NurbsSurface;
  const [points, weights] = [grid(nurbs, (point) => point), grid(nurbs, (_, weight) => weight)];
  return kind.byKnotsControlPointsWeights(...nurbs.degrees, ...nurbs.knots, points, weights);
}

// verb-nurbs loads in Node only if there is a `window`.
Object.assign(globalThis, { window: globalThis.window ?? globalThis });
export const verb = (await import("verb-nurbs")).default;
