// Parts in the package, and as OpenCascade and lib3mf read them.
import assert from "node:assert/strict";
import { test } from "node:test";
import { HarmonetError, Shape, Solid, describe, exportAll, extrude, revolve, sweep, thicken, tube } from "harmonet";
import { assertNear, readBack } from "../support.mjs";
import { SPHERE, TORUS } from "./shapes.mjs";

const { PI } = Math;
const KNOT = "(sin t + 2 sin 2t, cos t - 2 cos 2t, -sin 3t)";
const MOEBIUS = "((2 + v cos(u/2)) cos u, (2 + v cos(u/2)) sin u, v sin(u/2)); u in [0, 2pi]; v in [-0.5, 0.5]";

function exact(text, scale = 1) {
  const shape = describe(text, { mixed: true });
  return new Shape({ ...shape, points: shape.points.map((x) => x * scale) });
}

const circle = (x, y, radius, scale) => exact(`(${x} + ${radius} cos t, ${y} + ${radius} sin t)`, scale);
const polyline = (points) =>
  new Shape({ axes: [{ kind: "polynomial", order: 1, breaks: points.map((_, i) => i) }], points });
const square = (half) => polyline([1, 2, 3, 0, 1].map((i) => [i < 2 ? half : -half, i % 3 ? half : -half]));

function disc(text, distance, scale) {
  const holes = [0, 1, 2, 3, 4, 5].map((i) =>
    circle(25 * Math.cos((i * PI) / 3), 25 * Math.sin((i * PI) / 3), 4, scale),
  );
  return extrude([...exact(text, scale).offset(distance * scale), circle(0, 0, 10, scale), ...holes], 8 * scale);
}

/** Each with its volume, and made at a scale. */
const PARTS = {
  knot: [PI * 0.09 * 28.8262901989, (s) => tube(exact(KNOT, s), 0.3 * s)],
  spring: [PI * 629.5904747352, (s) => tube(exact("(10 cos t, 10 sin t, 2t/pi); t in [0, 20pi]", s), s)],
  catenoid: [3.5290803477, (s) => thicken(exact("(cosh v cos u, cosh v sin u, v); v in [-1, 1]", s), 0.2 * s)],
  moebius: [1.2598951371, (s) => thicken(exact(MOEBIUS, s), 0.1 * s)],
  disc: [8 * (19194.38 - 196 * PI), (s) => disc("(90 cos t - 3 cos 11t, -90 sin t + 3 sin 11t)", -12, s)],
  undercut: [8 * (5577.63 - 196 * PI), (s) => disc("(50 cos t - 4 cos 11t, -50 sin t + 4 sin 11t)", -8, s)],
  prism: [3 * 1.02 * PI, (s) => extrude(exact("r = 1 + 0.2 cos 5t", s), 3 * s, { twist: 2 })],
  vase: [9 * PI * PI, (s) => revolve(exact("y = 2 + sin x; x in [0, 2pi]", s), { about: "x" })],
  bar: [0.09 * 28.8262901989, (s) => sweep(exact(KNOT, s), square(0.15 * s))],
};

function assertOneSolidEach(cases) {
  const texts = cases.map(({ solid }) => solid.export("step"));
  readBack("step", texts, ["--solids"]).forEach((read, i) => {
    const { name, solid, volume, shells = 1 } = cases[i];
    assert.deepEqual([read.valid, read.solids, read.shells, read.freeEdges], [true, 1, shells, 0], name);
    assert.ok(read.tolerance < 1e-6, `${name}: the reader loosened its tolerance to ${read.tolerance}`);
    assertNear([solid.volume() / volume, read.volume / volume], [1, 1], 1e-5, name);
  });
}

test("OpenCascade finds each part to be one valid solid of the right volume, at any scale", () => {
  const atScale = (scale) =>
    Object.entries(PARTS).map(([name, [volume, make]]) => ({
      name: `${name} × ${scale}`,
      solid: make(scale),
      volume: volume * scale ** 3,
    }));
  assertOneSolidEach([1, 1e-3, 1e3].flatMap(atScale));
});

test("so it does with mitres, cusps, hollows, part turns and a twisted seam", () => {
  const elbow = polyline([[0, 0, 0], [2, 0, 0], [2, 3, 0], [2, 3, 4]]); // prettier-ignore
  const ring = circle(0, 0, 5);
  const cases = {
    mitres: [0.05 * 9 * PI, tube(elbow, 0.3, { innerRadius: 0.2 })],
    frame: [16 * 0.04, sweep(square(2), square(0.1))],
    cusps: [(3 * PI) / 8, extrude(exact("(cos(t)^3, sin(t)^3)"), 1)],
    lobes: [100.02 * PI, extrude(exact("r = 10 + 0.2 cos 20t"), 1)],
    wedge: [2 / 3, revolve(exact("(cos t, sin t); t in [-pi/2, pi/2]"), { angle: -1 })],
    twisted: [10 * PI, sweep(ring, square(0.5), { twist: PI / 2 })],
    dish: [0.1 * PI, thicken(exact("(v cos u, v sin u, 0); v in [0, 1]"), 0.1)],
    pipe: [0.36 * 10 * PI * PI, tube(ring, 1, { innerRadius: 0.8 }), 2],
    ball: [(4 / 3) * PI * (1 - 0.729), thicken(exact(SPHERE), 0.1, { side: "back" }), 2],
  };
  assertOneSolidEach(Object.entries(cases).map(([name, [volume, solid, shells]]) => ({ name, volume, solid, shells })));
  assert.equal(cases.mitres[1].export("step").match(/=PLANE\(/g).length, 2);
  assert.match(cases.cusps[1].export("step"), /Harmonet: exact/);
  assert.match(cases.lobes[1].export("step"), /Harmonet: approximate/);
});

test("the deviation holds at the points that OpenCascade reads", () => {
  const [knot, torus] = [exact(KNOT), exact(TORUS)];
  const cases = [1e-3, undefined, 1e-9].flatMap((tolerance) => [
    { core: knot, tolerance, solid: tube(knot, 0.3, { tolerance }) },
    { core: torus, tolerance, solid: thicken(torus, 0.6, { tolerance }) },
  ]);
  const texts = cases.map(({ solid }) => solid.export("step"));
  readBack("step", texts).forEach(({ points }, i) => {
    const { core, solid, tolerance = 6e-6 } = cases[i];
    const worst = Math.max(...points.map((point) => Math.abs(core.closestPoint(point).distance - 0.3)));
    assert.ok(points.length > 0 && worst <= solid.deviation && solid.deviation <= tolerance, `${i}: ${worst}`);
  });
});

test("lib3mf finds their meshes watertight and facing outward, at any scale", () => {
  for (const scale of [1, 1e-3, 1e3]) {
    const parts = Object.entries(PARTS);
    const files = parts.map(([, [, make]]) => make(scale).export("3mf", { tolerance: 0.002 * scale }));
    readBack("3mf", files).forEach(({ parts: [read] }, i) => {
      const [name, [volume]] = parts[i];
      assert.ok(read.watertight && read.type === "Model", `${name} × ${scale}`);
      assertNear([read.volume / volume / scale ** 3], [1], 0.015, `${name} × ${scale}`);
    });
  }
});

test("a twist of the torsion times the length keeps a profile level along a helix", () => {
  const helix = exact("(10 cos t, 10 sin t, t); t in [0, 4pi]");
  const twist = helix.curvatureAt(1).torsion * helix.length();
  const { positions } = sweep(helix, square(0.5), { twist }).mesh();
  const radii = Array.from({ length: positions.length / 3 }, (_, i) =>
    Math.hypot(positions[3 * i], positions[3 * i + 1]),
  );
  assertNear([radii.reduce((a, b) => Math.min(a, b)), radii.reduce((a, b) => Math.max(a, b))], [9.5, 10.5], 1e-4);
});

test("a solid is immutable, outlives the cache, and shares a file with shapes", () => {
  const washer = extrude([circle(0, 0, 2), circle(0, 0, 1)], 1);
  for (let i = 0; i < 200; i++) circle(i, 0, 1);
  assert.ok(washer instanceof Solid && Object.isFrozen(washer));
  const mirrored = washer.transform([[-1, 0, 0, 9], [0, 1, 0, 0], [0, 0, 2, 0]]); // prettier-ignore
  const { min, max } = mirrored.bounds();
  assertNear([...min, ...max, mirrored.volume(), washer.area()], [7, -2, 0, 11, 2, 2, 6 * PI, 12 * PI], 1e-12);
  assert.deepEqual([washer.deviation, washer.overlaps], [0, false]);
  assert.ok(washer.mesh({ tolerance: 1e-4 }).indices.length > washer.mesh().indices.length);
  assert.ok(tube(exact("(sin t, sin 2t)"), 0.05).transform([[0, 1, 0, 0], [1, 0, 0, 0], [0, 0, 1, 0]]).overlaps); // prettier-ignore
  const [read] = readBack("step", [exportAll([circle(0, 0, 9), washer, exact(TORUS), mirrored], "step")], ["--solids"]);
  assertNear([read.solids, read.volume], [3, 9 * PI + 4 * PI * PI], 1e-7);
});

test("bad arguments get typed errors, and leave nothing behind for the next call", () => {
  const [ring, washer] = [circle(0, 0, 2), extrude(circle(0, 0, 1), 1)];
  for (const call of [
    () => new Solid(),
    () => tube(ring, "1"),
    () => tube(washer, 1),
    () => tube(exact(TORUS), 0.1),
    () => sweep(ring, [ring, 5]),
    () => sweep(ring, []),
    () => extrude(ring, 1, { twist: NaN }),
    () => revolve(ring, { about: "z" }),
    () => thicken(exact(TORUS), 0.1, { side: "inner" }),
    () => thicken(ring, 0.1),
    () => ring.offset(1, { tolerance: 0 }),
    () => washer.transform([[1, 0, 0, 0]]),
    () => washer.export("dxf"),
    () => washer.export("json"),
    () => exportAll([washer, ring], "wrl"),
  ]) {
    assert.throws(call, (error) => error instanceof HarmonetError && error.code === "argument", String(call));
    assertNear([washer.volume()], [PI], 1e-12, String(call));
  }
  assert.throws(() => tube(ring, 3), { code: "domain", largestValue: 1.999, message: /at t = .* works is 1.999$/ });
});
