// Single calls: describing, evaluating, closest points and intersections.
import assert from "node:assert/strict";
import { describe } from "harmonet";
import { toVerb, verb } from "../examples/hand-over.mjs";
import { afterAnEdit } from "./shapes.mjs";
import { MANY_ROUNDS, race, report } from "./timing.mjs";

const TORUS = "((2 + cos v) cos u, (2 + cos v) sin u, sin v)";

/** A Fourier surface of order 6 × 13 with this many terms in each of its two series. @param {number} terms */
function fourierSurface(terms) {
  /** @param {string} wave */
  const series = (wave) =>
    Array.from(
      { length: terms },
      (_, i) => `${(0.1 / (i + 1)).toFixed(8)}*${wave}(${i % 7}*u+${3 * ((i % 9) - 4)}*v)`,
    ).join("+");
  return { coordinates: [`(2+${series("cos")})*cos(v)`, `(2+${series("cos")})*sin(v)`, series("sin")] };
}

const [few, many] = [fourierSurface(63), fourierSurface(630)];
const describing = race({ few: () => describe(few), many: () => describe(many) });
report("describe the torus, ms", race({ own: () => describe(TORUS) }, MANY_ROUNDS).own / 1e6, { most: 0.2 });
report("describe a Fourier surface of order 6 × 13, ms", describing.few / 1e6, { most: 20 });
report("describe it with ten times the terms, times as long", describing.many / describing.few, { most: 13 });

const SPRING = "(10 cos t, 10 sin t, 2t/pi); t in [0, 200pi]";
const springs = race({ own: () => describe(SPRING, { mixed: true }) });
report("describe a spring of 100 turns, ms", springs.own / 1e6, { most: 5 });
const lengthError = describe(SPRING, { mixed: true }).length() / (200 * Math.PI * Math.hypot(10, 2 / Math.PI)) - 1;
report("its length: relative error", Math.abs(lengthError), { most: 1e-10 });

const uneven = {
  "creases that run obliquely": [
    "r=5+asin(sin(u-2pi v/1.5))/pi; (r cos u, r sin u, v); u in [0,2pi]; v in [0,6]",
    0.01,
  ],
  "a narrow peak": ["z = exp(-x^2 - y^2); x, y in [-300, 330]", 1e-3],
  "a sombrero": ["r = sqrt(x^2 + y^2); z = sin(r)/r; x, y in [-8, 8]", 1e-3],
};
for (const [name, [formula, tolerance]] of Object.entries(uneven)) {
  const { own } = race({ own: () => describe(formula, { tolerance }) });
  report(`approximate ${name}, ms`, own / 1e6, { most: 1000 });
}

const [torus, fine] = [describe(TORUS), describe(TORUS, { pieces: 40 })];
const verbTorus = toVerb(torus.toNurbs());
/** @type {(call: number, stride: number) => number} */
const angle = (call, stride) => ((call * stride) % 6280) / 1000;
const points = race(
  {
    own: (call) => torus.pointAt([angle(call, 37), angle(call, 11)]),
    fine: (call) => fine.pointAt([angle(call, 37), angle(call, 11)]),
    verb: (call) => verbTorus.point(angle(call, 37), angle(call, 11)),
  },
  MANY_ROUNDS / 2,
);
report("pointAt on the torus, ns", points.own);
report("pointAt: times faster than verb-nurbs", points.verb / points.own, { least: 1 });
report("pointAt: 1,600 pieces against 16", points.fine / points.own, { most: 1.3 });

/** @type {(a: number[], b: number[]) => number} */
const distance = (a, b) => Math.hypot(...a.map((x, k) => x - (b[k] ?? 0)));
const targets = Array.from({ length: 200 }, (_, i) => [
  3 * Math.sin(i * 1.7 + 0.3),
  3 * Math.cos(i * 2.3),
  Math.sin(i * 0.9),
]);
const nearTo = { ellipse: "(2cos t, sin t, 0)", trefoil: "(sin t + 2sin 2t, cos t - 2cos 2t, -sin 3t)", torus: TORUS };
for (const [name, formula] of Object.entries(nearTo)) {
  const shape = describe(formula);
  const [peer, edited] = [toVerb(shape.toNurbs()), afterAnEdit(shape)];
  const gaps = targets.map(
    (target) => distance(peer.closestPoint(target), target) - shape.closestPoint(target).distance,
  );
  assert.ok(Math.min(...gaps) > -1e-9, "verb-nurbs found a closer point");
  const times = race({
    own: (call) => shape.closestPoint(targets[call % 200]),
    verb: (call) => peer.closestPoint(targets[call % 200]),
    // A new shape builds its tables in its first query. The edit itself is taken off again.
    first: (call) => edited(call).closestPoint(targets[call % 200]),
    edit: edited,
  });
  report(`closest point on the ${name}, µs`, times.own / 1e3);
  report(`closest point on the ${name}, first call, µs`, (times.first - times.edit) / 1e3);
  report(`closest point on the ${name}: times faster than verb-nurbs`, times.verb / times.own, { least: 5 });
  report(`closest point on the ${name}: share where verb-nurbs agrees`, gaps.filter((gap) => gap < 1e-5).length / 200, {
    least: 0.8,
  });
}

const valley = describe("z = (x - y)^2; x, y in [-1, 1]");
const twisted = describe("((2 + cos(u+v)) cos u, (2 + cos(u+v)) sin u, sin(u+v))");
const sheet = describe("(u, v, (u^2 + v^2 + w^2 - 0.5)^2); u, v, w in [-1, 1]");
assert.ok(Math.abs(valley.bounds().min[2]) < 1e-12 && Math.abs(sheet.bounds().min[2]) < 1e-12);
assert.ok(Math.abs(twisted.closestPoint([0, 0, 0]).distance - 1) < 1e-12);
const extremes = race({
  "bounds reached along a diagonal": () => valley.bounds(),
  "bounds of a volume, reached on a sphere inside it": () => sheet.bounds(),
  "closest points along a diagonal of a torus": () => twisted.closestPoint([0, 0, 0]),
});
for (const [name, time] of Object.entries(extremes)) report(`${name}, ms`, time / 1e6, { most: 50 });

const pairs = {
  "two circles": ["(cos t, sin t, 0)", "(0.9 + cos t, 0.7 + sin t, 0)"],
  "a rose and an ellipse": ["(cos 2t cos t, cos 2t sin t, 0)", "(0.05 + 0.8cos t, 0.1 + 0.5sin t, 0)"],
};
for (const [name, formulas] of Object.entries(pairs)) {
  const [a, b] = formulas.map((formula) => describe(formula));
  const peers = [a, b].map((shape) => toVerb(shape.toNurbs()));
  const own = a.intersect(b).points.map(({ point }) => point);
  const theirs = verb.geom.Intersect.curves(...peers, 1e-6).map(
    (/** @type {{ point0: number[] }} */ hit) => hit.point0,
  );
  for (const [some, others] of [
    [own, theirs],
    [theirs, own],
  ]) {
    assert.ok(
      some.length > 0 && some.every((point) => others.some((other) => distance(point, other) < 1e-3)),
      "the answers differ",
    );
  }
  const times = race({ own: () => a.intersect(b), verb: () => verb.geom.Intersect.curves(...peers, 1e-6) });
  report(`intersect ${name}, µs`, times.own / 1e3);
  report(`intersect ${name}: times faster than verb-nurbs`, times.verb / times.own, { least: 5 });
}
