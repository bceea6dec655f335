// Making parts, at a tolerance of 1e-5 of their size, beside OpenCascade on the same curves.
import { describe, thicken, tube } from "harmonet";
import { distance, readBack } from "../tests/support.mjs";
import { MANY_ROUNDS, race, report } from "./timing.mjs";

/** @param {number} turns */
const spring = (turns) => describe(`(10 cos t, 10 sin t, 2t/pi); t in [0, ${2 * turns}pi]`, { mixed: true });
/** @param {import("harmonet").Shape} shape */
const toleranceOf = (shape) => 1e-5 * distance(shape.bounds().min, shape.bounds().max);

const cases = [
  { name: "a knot's tube", curve: describe("(sin t + 2 sin 2t, cos t - 2 cos 2t, -sin 3t)"), radius: 0.3, most: 5 },
  { name: "a spring of 10 turns", curve: spring(10), radius: 1, most: 20 },
  { name: "a disc's offset", curve: describe("(90 cos t - 3 cos 11t, -90 sin t + 3 sin 11t)"), by: -12, most: 10 },
  { name: "an undercut one", curve: describe("(50 cos t - 4 cos 11t, -50 sin t + 4 sin 11t)"), by: -8, most: 10 },
];
for (const { name, curve, radius, by, most } of cases) {
  const tolerance = toleranceOf(curve);
  // A fresh copy each time, since a shape keeps what earlier queries worked out.
  const fresh = () => curve.withPoint(0, curve.points.subarray(0, curve.dimension));
  const { own } = race({
    own: () => (radius ? tube(fresh(), radius, { tolerance }) : fresh().offset(by, { tolerance })),
  });
  report(`${name}, ms`, own / 1e6, { most });
  const flags = [radius ? "--tube" : "--offset-curve", String(radius ?? by), String(tolerance)];
  const [peer] = readBack("step", [curve.export("step", { tolerance })], flags, "time_parts.py");
  report(`  OpenCascade, native, whose result is ${peer.result}, ms`, peer.milliseconds);
}

const [short, long] = [spring(10), spring(100)];
const tolerance = toleranceOf(short);
const turns = race(
  { short: () => tube(short, 1, { tolerance }), long: () => tube(long, 1, { tolerance }) },
  MANY_ROUNDS / 2,
);
report("ten times the turns, times as long", turns.long / turns.short, { most: 13 });

const strip = describe("((2 + v cos(u/2)) cos u, (2 + v cos(u/2)) sin u, v sin(u/2)); u in [0, 2pi]; v in [-0.5, 0.5]");
const thick = race({ own: () => thicken(strip, 0.1, { tolerance: toleranceOf(strip) }) });
report("thickening a Möbius strip, ms", thick.own / 1e6, { most: 100 });
