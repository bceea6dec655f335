// The mesh of a 256 × 256 grid, beside verb-nurbs, three.js and the floor that memory sets.
import assert from "node:assert/strict";
import { describe } from "harmonet";
import { ParametricGeometry } from "three/addons/geometries/ParametricGeometry.js";
import { toThree, toVerb, verb } from "../examples/hand-over.mjs";
import { afterAnEdit, example, nudge } from "./shapes.mjs";
import { race, report } from "./timing.mjs";

const SEGMENTS = 255;
const VERTICES = (SEGMENTS + 1) ** 2;
const { sin, cos, PI } = Math;
const radius = (15 / 8) * (Math.sqrt(5) - 1);
/** @type {Record<string, (u: number, v: number) => number[]>} The plain formulas, over the unit square. */
const plain = {
  "torus-patch": (u, v) => revolved(3 + radius * sin(0.75 * PI * u), radius * cos(0.75 * PI * u), 0.5 * PI * v),
  "star-of-revolution": (u, v) =>
    revolved(12 + 6 * sin(0.5 * PI * u) - sin(3 * PI * u), 6 * cos(0.5 * PI * u) + cos(3 * PI * u), (2 * PI * v) / 3),
};

/** @type {(r: number, z: number, angle: number) => number[]} */
const revolved = (r, z, angle) => [r * cos(angle), r * sin(angle), z];

/**
 * Moves a control point and meshes. The uvs and the indices stay as they were, and are only copied out again.
 * @param {import("harmonet").Shape} shape
 */
function dragging(shape, segments = SEGMENTS) {
  const edited = afterAnEdit(shape);
  return (/** @type {number} */ call) => edited(call).mesh({ segments });
}

/** The same on two grids in turn, with about as many vertices, so that nothing is kept. @param {import("harmonet").Shape} shape */
function afresh(shape) {
  const edited = afterAnEdit(shape);
  return (/** @type {number} */ call) =>
    edited(call).mesh({ segments: [SEGMENTS + (call % 2), SEGMENTS - (call % 2)] });
}

/** Fills 14 words per vertex, and copies them into fresh arrays. @param {number} vertices */
function floorOf(vertices) {
  const scratch = [3, 3, 2, 6].map((words) => new Float32Array(words * vertices));
  return (/** @type {number} */ call) => scratch.map((array) => array.fill(call + 0.5).slice());
}

const floor = floorOf(VERTICES);
/** @param {Parameters<typeof race>[0]} tasks */
const medians = (tasks) => race(tasks, 9, 60, true);

for (const [name, formula] of Object.entries(plain)) {
  const shape = example(name);
  const [surface, data] = [toThree(shape.toNurbs()), toVerb(shape.toNurbs()).asNurbs()];
  const [threeHeight, verbHeight] = [surface.controlPoints[1][1].z, data.controlPoints[1][1][2]];
  const tasks = {
    harmonet: dragging(shape),
    "harmonet, first call": afresh(shape),
    floor,
    "verb-nurbs": (/** @type {number} */ call) => {
      data.controlPoints[1][1][2] = verbHeight + nudge(call);
      return verb.eval.Tess.rationalSurfaceNaive(data, SEGMENTS, SEGMENTS);
    },
    "three.js NURBSSurface": (/** @type {number} */ call) => {
      surface.controlPoints[1][1].z = threeHeight + nudge(call);
      return new ParametricGeometry(surface.getPoint.bind(surface), SEGMENTS, SEGMENTS);
    },
    "three.js formula": () =>
      new ParametricGeometry((u, v, point) => point.fromArray(formula(u, v)), SEGMENTS, SEGMENTS),
  };

  const positions = [
    tasks.harmonet(0).positions,
    tasks["verb-nurbs"](0).points.flat(),
    tasks["three.js NURBSSurface"](0).attributes.position.array,
    tasks["three.js formula"]().attributes.position.array,
  ];
  for (const own of positions) {
    assert.equal(own.length, 3 * VERTICES);
    for (let i = 0; i < own.length; i += 3 * 97) assert.ok(shape.closestPoint(own.slice(i, i + 3)).distance < 1e-5);
  }

  const times = race(tasks, 7, 150, true);
  for (const [task, time] of Object.entries(times)) report(`${name}: ${task}, ns per vertex`, time / VERTICES);
  report(`${name}: times faster than verb-nurbs`, times["verb-nurbs"] / times.harmonet, { least: 150 });
  report(`${name}: times faster than three.js on the formula`, times["three.js formula"] / times.harmonet, {
    least: 20,
  });
  report(`${name}: times the floor`, times.harmonet / times.floor, { most: 2 });
}

// A few times the floor is mostly noise in the floor, whose pages come from the system. So these are held against the torus patch.
const others = { "rational-patch": 2, torus: 2.2, "dupin-cyclide": 2.5, sphere: 3, butterfly: 12 };
for (const [name, most] of Object.entries(others)) {
  const times = medians({
    own: dragging(example(name)),
    first: afresh(example(name)),
    patch: dragging(example("torus-patch")),
    floor,
  });
  report(`${name}: ns per vertex`, times.own / VERTICES);
  report(`${name}: ns per vertex, first call`, times.first / VERTICES);
  report(`${name}: times the floor`, times.own / times.floor);
  report(`${name}: times the torus patch`, times.own / times.patch, { most });
}

const helicoid = describe("(v cos u, v sin u, u/2); u in [0, 4pi]; v in [-2, 2]", { mixed: true });
const mixing = medians({ helicoid: dragging(helicoid), torus: dragging(example("torus")) });
report("helicoid: ns per vertex", mixing.helicoid / VERTICES);
report("helicoid: times the torus", mixing.helicoid / mixing.torus, { most: 2 });

const [patch, many] = [example("torus-patch"), 810 ** 2];
const sizes = medians({ small: dragging(patch), large: dragging(patch, 809), floor, largeFloor: floorOf(many) });
const bytes = Object.values(dragging(patch, 809)(0)).reduce((sum, array) => sum + array.byteLength, 0);
report("ten times the vertices: time per vertex, against before", sizes.large / many / (sizes.small / VERTICES));
report("ten times the vertices: the same for the floor", sizes.largeFloor / many / (sizes.floor / VERTICES));
report("ten times the vertices: times the floor", sizes.large / sizes.largeFloor, { most: 2 });
report("ten times the vertices: bytes per vertex", bytes / many, { most: 56 });
