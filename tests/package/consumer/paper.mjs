// Runs beside the installed tarball: every net of the paper, against 150-digit values.
import assert from "node:assert/strict";
import { describe } from "harmonet";

const { assertNear, readData } = await import(process.argv[2]);

for (const { name, formula, kinds, nets, samples } of JSON.parse(readData("paper-examples.json"))) {
  for (const net of nets) {
    const shape = describe(formula, { order: net.order, pieces: 1 });
    const { points, weights, dimension } = shape;
    assert.deepEqual(
      [shape.axes.map((axis) => axis.kind), points.length, !weights],
      [kinds, net.points.length, !net.weights],
    );
    for (let i = 0; i < points.length; i += dimension) {
      assertNear(points.subarray(i, i + dimension), net.points.slice(i, i + dimension), 1e-12, name);
    }
    net.weights?.forEach((weight, i) =>
      assertNear([weights[i] / weights[0] / (weight / net.weights[0])], [1], 1e-12, name),
    );
    for (const { at, point, partials } of samples) {
      assertNear(shape.pointAt(at), point, 1e-11, name);
      partials.forEach((partial, axis) =>
        assertNear(
          shape.derivativeAt(
            at,
            at.map((_, k) => Number(k === axis)),
          ),
          partial,
          1e-8,
          name,
        ),
      );
    }
  }
  console.log(name);
}
