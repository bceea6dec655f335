// Where two surfaces meet, at a tolerance of 1e-6, beside verb-nurbs and OpenCascade on the same surfaces.
import { describe } from "harmonet";
import { toVerb, verb } from "../examples/hand-over.mjs";
import { readBack } from "../tests/support.mjs";
import { afterAnEdit } from "./shapes.mjs";
import { MANY_ROUNDS, once, race, report } from "./timing.mjs";

const tolerance = 1e-6;
const torus = describe("((2 + cos v) cos u, (2 + cos v) sin u, sin v)");
const plane = { point: [0, 0, 0], normal: [-1, 0, Math.sqrt(3)] };
const cases = [
  {
    name: "Villarceau's circles",
    shapes: [torus, describe("(u cos(pi/6), v, u sin(pi/6)); u, v in [-4, 4]")],
    plane,
    length: 8 * Math.PI,
  },
  {
    name: "Viviani's curve",
    shapes: ["(2 sin u cos v, 2 sin u sin v, 2 cos u); u in [0, pi]", "(1 + cos u, sin u, v); v in [-3, 3]"].map(
      (own) => describe(own),
    ),
    length: 15.2807911561,
  },
  {
    name: "two tori",
    shapes: [torus, describe("(1 + (2 + 0.7 cos v) cos u, 0.7 sin v, 0.3 + (2 + 0.7 cos v) sin u)")],
    length: 14.90062,
  },
];

/** @param {{ length(): number }[]} curves */
const lengthOf = (curves) => curves.reduce((sum, curve) => sum + curve.length(), 0);

for (const { name, shapes, plane, length } of cases) {
  const [one, other] = shapes.map(afterAnEdit);
  const own = () => (plane ? one(0).section(plane, { tolerance }) : one(0).meet(other(0), { tolerance }));
  report(`${name}, ms`, race({ own }, MANY_ROUNDS).own / 1e6, { most: 30 });
  report("  its length: relative error", Math.abs(lengthOf(own().curves) / length - 1), { most: 1e-6 });

  const peers = shapes.map((shape) => toVerb(shape.toNurbs()));
  try {
    const { value, milliseconds } = once(() => verb.geom.Intersect.surfaces(...peers, tolerance));
    report(`  verb-nurbs, with ${value.length} curves, ms`, milliseconds);
    report("  its length: relative error", lengthOf(value) / length - 1);
  } catch (error) {
    console.log(`  verb-nurbs throws: ${error.message ?? error}`);
  }
  const files = shapes.map((shape) => shape.export("step"));
  const [peer] = readBack("step", files, ["--meet", String(tolerance)], "time_surfaces.py");
  report(`  OpenCascade, native, with ${peer.curves} curves, ms`, peer.milliseconds);
  report("  its length: relative error", peer.length / length - 1);
}
