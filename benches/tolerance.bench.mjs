// Meshes at a tolerance of 1e-3 and by default, after an edit, beside grids of as many vertices, OpenCascade and verb-nurbs.
import { describe, tube } from "harmonet";
import { toVerb, verb } from "../examples/hand-over.mjs";
import { readBack } from "../tests/support.mjs";
import { afterAnEdit, example } from "./shapes.mjs";
import { MANY_ROUNDS, once, race, report } from "./timing.mjs";

const tolerance = 1e-3;
/** @param {{ positions: Float32Array }} mesh */
const verticesOf = (mesh) => mesh.positions.length / 3;
/** @param {number} vertices */
const gridOf = (vertices) => ({ segments: Math.round(Math.sqrt(vertices)) - 1 });

const torus = describe("((2 + cos v) cos u, (2 + cos v) sin u, sin v)");
/** Each with the vertices that a check of true distances needs. A quarter more is the bound. */
const cases = [
  ["torus", torus, 20_009],
  ["sphere", example("sphere"), 5_940],
  ["cyclide", example("dupin-cyclide"), 23_000],
  ["Klein bottle", example("klein-bottle"), 48_600],
  ["fitted sombrero", describe("r = sqrt(x^2 + y^2); z = sin(r)/r; x, y in [-8, 8]", { tolerance: 1e-4 }), 17_956],
];

/** @type {(name: string, vertices: number, known: number, times: Record<string, number>) => void} */
function reportMesh(name, vertices, known, times) {
  report(`${name} at 1e-3: vertices`, vertices, { most: 1.25 * known });
  report(`${name} at 1e-3: ms`, times.own / 1e6);
  report(`${name} at 1e-3: ns per vertex`, times.own / vertices);
  report(`${name} at 1e-3: times a grid of as many vertices`, times.own / times.grid, { most: 6 });
}

for (const [name, shape, known] of cases) {
  const edited = afterAnEdit(shape);
  const vertices = verticesOf(edited(999).mesh({ tolerance }));
  const times = race({
    own: (call) => edited(call).mesh({ tolerance }),
    grid: (call) => edited(call).mesh(gridOf(vertices)),
  });
  reportMesh(name, vertices, known, times);
}

// A solid has no grid, so its tube is held against the torus's. Each call meshes a moved copy.
const [edited, spring] = [
  afterAnEdit(torus),
  tube(describe("(10 cos t, 10 sin t, 2t/pi); t in [0, 20pi]", { mixed: true }), 1),
];
const moved = (/** @type {number} */ call) =>
  spring.transform([
    [1, 0, 0, 0],
    [0, 1, 0, 0],
    [0, 0, 1, 1e-9 * call],
  ]);
const vertices = verticesOf(spring.mesh({ tolerance }));
const tubes = race(
  { own: (call) => moved(call).mesh({ tolerance }), grid: (call) => edited(call).mesh(gridOf(vertices)) },
  9,
  150,
);
reportMesh("spring's tube", vertices, 381_454, tubes);

const times = race(
  { own: (call) => edited(call).mesh({ tolerance }), usual: (call) => edited(call).mesh() },
  MANY_ROUNDS,
);
report("torus by default: ms", times.usual / 1e6, { most: 0.3 });

const [peer] = readBack("step", [torus.export("step")], ["--mesh", String(tolerance)], "time_surfaces.py");
report(`torus at 1e-3: OpenCascade, native, ${peer.vertices} vertices, ms`, peer.milliseconds);
report("torus at 1e-3: times faster than OpenCascade", peer.milliseconds / (times.own / 1e6), { least: 200 });

// verb-nurbs takes a bound on its normals and no distance, so it gets one at which its mesh is about as near.
/** @param {{ points: number[][], faces: number[][] }} mesh */
function worstOnTorus({ points, faces }) {
  const off = (/** @type {number[]} */ [x, y, z]) => Math.abs(Math.hypot(Math.hypot(x, y) - 2, z) - 1);
  const middles = faces.flatMap((face) =>
    face.map((from, k) => points[from].map((x, i) => (x + points[face[(k + 1) % 3]][i]) / 2)),
  );
  return middles.reduce((worst, middle) => Math.max(worst, off(middle)), 0);
}
const options = Object.assign(new verb.eval.AdaptiveRefinementOptions(), { normTol: 1e-3 });
const { value, milliseconds } = once(() => toVerb(torus.toNurbs()).tessellate(options));
report(`torus: verb-nurbs, adaptive, ${value.points.length} vertices, ms`, milliseconds);
report("  its distance from the torus", worstOnTorus(value), { least: tolerance / 2, most: tolerance });
report("torus at 1e-3: times faster than verb-nurbs", milliseconds / (times.own / 1e6), { least: 200 });
