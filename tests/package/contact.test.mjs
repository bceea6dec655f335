// Sections and meeting curves through the package, and in outside readers.
import assert from "node:assert/strict";
import { test } from "node:test";
import { Shape, describe, exportAll } from "harmonet";
import { assertNear, distance, readBack } from "../support.mjs";
import { SPHERE, TORUS } from "./shapes.mjs";

const [torus, sphere] = [describe(TORUS), describe(SPHERE)];
const dot = (a, b) => a.reduce((sum, x, k) => sum + x * b[k], 0);
const offTorus = ([x, y, z]) => Math.abs(Math.hypot(Math.hypot(x, y) - 2, z) - 1);
const moved = (shape, x) =>
  shape.transform([
    [1, 0, 0, x],
    [0, 1, 0, 0],
    [0, 0, 1, 0],
  ]);

test("a contact has shapes, points and a flag", () => {
  const { curves, ...rest } = torus.section({ point: new Float32Array(3), normal: [-1, 0, Math.sqrt(3)] });
  assert.deepEqual(rest, { points: [], coincident: false });
  assert.ok(curves.every((curve) => curve instanceof Shape && curve.closes(0) && curve.deviation > 0));
  assertNear(
    curves.map((curve) => curve.length()),
    [4 * Math.PI, 4 * Math.PI],
    1e-6,
  );
  assertNear(sphere.meet(moved(sphere, 2)).points[0], [1, 0, 0], 1e-9);
  assert.deepEqual(sphere.meet(sphere), { curves: [], points: [], coincident: true });
  assert.throws(() => torus.section({ point: [0, 0], normal: [0, 0, 1] }), { code: "argument" });
});

test("ezdxf finds a section in its own plane, as a spline, as cubics and as arcs", () => {
  // The last two stand on either side of where DXF changes the axes that it gives a plane.
  const normals = [
    [0.3, -0.5, 0.8],
    [1, 0, 0],
    [0, -1, 0],
    [0.2, 0.1, -1],
    [0.015, 0, 1],
    [0.016, 0, 1],
  ];
  const cases = normals.flatMap((own) =>
    ["spline", "cubic", "arcs"].map((curves) => ({ curves, normal: own.map((x) => x / Math.hypot(...own)) })),
  );
  const point = [0.1, 0.2, 0.3];
  const files = cases.map(({ normal, curves }) =>
    exportAll(torus.section({ point, normal }).curves, "dxf", { curves }),
  );
  readBack("dxf", files).forEach(({ faults, curves }, i) => {
    const { normal } = cases[i];
    assert.deepEqual(faults, []);
    assert.ok(curves.length > 0);
    for (const curve of curves) {
      assert.ok(
        curve.points.every((own) => offTorus(own) < 2e-5 && Math.abs(dot(own, normal) - dot(point, normal)) < 1e-9),
        `${i}`,
      );
      assert.ok(curve.closed || Math.abs(dot(curve.normal, normal)) > 1 - 1e-12, `${i}`);
    }
  });
});

test("laid flat, the curves of a section keep their sizes and their places", () => {
  const { curves } = torus.section({ point: [0, 0, 0], normal: [3, 4, 0] });
  const [{ curves: read }] = readBack("dxf", [exportAll(curves, "dxf", { flat: true })]);
  const centres = read.map(({ points }) => [2 * Math.sign(points[0][0]), 0, 0]);
  assert.equal(distance(...centres), 4);
  read.forEach(({ points }, i) =>
    points.forEach((own) => assertNear([distance(own, centres[i]), own[2]], [1, 0], 1e-6)),
  );
  assert.match(exportAll(curves, "svg", { flat: true }), /<path/);
  assert.throws(() => exportAll(curves, "svg"), { code: "argument" });
  assert.throws(() => exportAll([curves[0], moved(curves[1], 1)], "dxf", { flat: true }), /must lie in one plane/);
  assert.throws(() => torus.export("dxf", { flat: true }), /only curves/);
});
