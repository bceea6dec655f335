// The JavaScript face: values, errors and memory.
import assert from "node:assert/strict";
import { test } from "node:test";
import init, * as harmonet from "harmonet";
import { initSync } from "../../pkg/wasm/harmonet.js";
import { assertNear, readData } from "../support.mjs";

const { HarmonetError, Shape, basis, describe, examples, interpolate, readFormula, transformation } = harmonet;
const { PI, SQRT1_2 } = Math;
const TORUS = "((2 + cos v) cos u, (2 + cos v) sin u, sin v)";
const wasmBytes = () => initSync().memory.buffer.byteLength;

test("every method gives its closed form", async () => {
  await init();
  const [circle, torus] = [describe("(cos t, sin t)"), describe(TORUS)];
  const space = { kind: "trigonometric", order: 1, alpha: PI / 2 };
  assert.deepEqual(circle.axes, [
    { name: "t", kind: "trigonometric", order: 1, frequency: 1, breaks: [0, PI / 2, PI, 1.5 * PI, 2 * PI] },
  ]);
  assert.deepEqual([circle.dimension, circle.counts, circle.weights, circle.deviation], [2, [9], null, 0]);
  assert.deepEqual(
    [torus.closes("v"), torus.poles(0), torus.pieces().length, circle.elevate("t").counts],
    [true, [false, false], 16, [17]],
  );
  const cases = [
    [basis(space, PI / 4), [1 - SQRT1_2, 2 * SQRT1_2 - 1, 1 - SQRT1_2]],
    [transformation(space)[1], [0, 1, 1]],
    [circle.pointAt(1), [Math.cos(1), Math.sin(1)]],
    [torus.pointAt(new Float32Array([0, 0])), [3, 0, 0]],
    [describe("(cos s, cos t, cos u, cos v)").pointAt([0, PI, 0, PI]), [1, -1, 1, -1]],
    [torus.pointsAt([0, PI, PI, 0]), [1, 0, 0, -3, 0, 0]],
    [torus.derivativeAt([0, PI / 2], [1, 1]), [0, -1, 0]],
    [circle.derivative(2).pointAt(0), [-1, 0]],
    [torus.normalAt([0, PI / 2]), [0, 0, 1]],
    [Object.values(circle.curvatureAt(1)), [1]],
    [Object.values(torus.curvatureAt([1, 0])), [1 / 3, 2 / 3]],
    [circle.split("t", 1).flatMap((half) => half.axes[0].breaks.slice(0, 2)), [0, 1, 1, PI / 2]],
    [circle.deCasteljau(0, PI / 4)[2], [SQRT1_2, SQRT1_2]],
    [
      [torus.slice("v", 0).length(), circle.area(), torus.area(), torus.volume()],
      [6 * PI, PI, 8 * PI * PI, 4 * PI * PI],
    ],
    [circle.toBezier().pointAt(circle.bezierParameter(0, 1)), circle.pointAt(1)],
    [circle.withPoint(0, [2, 0], 3).preimage().pointAt(0), [6, 0, 3]],
    [circle.withAlpha(0, 0).pointAt(PI / 4), [0.75, 0.75]],
    [circle.transform([[0, 2, 1]]).pointAt(PI / 2), [3]],
    [circle.polyline({ segments: 2 }), [1, 0, -1, 0, 1, 0]],
    [Object.values(torus.bounds()).flat(), [-3, -3, -1, 3, 3, 1]],
    [[circle.parameterAtLength(2)], [2]],
    [
      Object.values(torus.closestPoint([0, 5, 0]))
        .flat()
        .toSpliced(1, 1),
      [PI / 2, 0, 3, 0, 2],
    ],
    [Object.values(circle.closestPoint({ length: 2, 0: 0, 1: 3 })).flat(), [PI / 2, 0, 1, 2]],
    [Object.values(circle.intersect(describe("(0, t); t in [0, 2]")).points[0]).flat(), [PI / 2, 1, 0, 1]],
    [describe("(sin t, sin 2t)").intersect().points[0].point, [0, 0]],
    [
      interpolate(
        [
          [1, 0],
          [SQRT1_2, SQRT1_2],
          [0, 1],
        ],
        { kind: "trigonometric" },
      ).points,
      [1, 0, 1, 1, 0, 1],
    ],
    [
      describe(
        { coordinates: ["a cos t"], denominator: "2", constants: { a: 1 } },
        { constants: { a: "2*3" }, angles: "degrees" },
      ).pointAt(60),
      [1.5],
    ],
  ];
  cases.forEach(([found, expected], i) => assertNear(found, expected, 1e-12, `case ${i}`));
  assert.equal(readFormula("x = 2sin t/3").text, "x = 2*sin(t)/3\n");
  assert.ok(examples.every(({ formula, options }) => describe(formula, options).deviation <= (options.tolerance ?? 0)));
});

test("a note has its code, and a span in string offsets", () => {
  const text = "# 😀\n𝑎 = 2; (cos θ, sin θ); θ in [0, 360]";
  const found = readFormula(text).notes.map(({ code, span }) => [code, text.slice(...span)]);
  assert.deepEqual(found, [
    ["unused", "𝑎 = 2"],
    ["assumed", "θ in [0, 360]"],
  ]);
  assert.deepEqual(Object.keys(readFormula("(cos t, sin t)", { constants: { a: 1 } }).notes[0]), ["code", "message"]);
});

test("an error has its code, and a span in string offsets", () => {
  const text = "# 😀\nx = 𝑟 cos θ";
  assert.throws(
    () => describe(text),
    (error) => error instanceof HarmonetError && error.code === "syntax" && text.slice(...error.span) === "𝑟",
  );
  const axes = [{ kind: "trigonometric", order: 1, breaks: [0, 1] }];
  for (const [call, code] of [
    [() => basis({ kind: "trigonometric", order: 1, alpha: PI }, 0), "domain"],
    [
      () =>
        new Shape({
          axes,
          points: [
            [0, 0],
            [1, 1],
          ],
        }),
      "argument",
    ],
    [() => new Shape({ axes, points: Array(6).fill([0, 0]) }), "argument"],
    [() => new Shape({ axes, points: [0, 1, 2], weights: [1, 0, 1] }), "argument"],
    [() => new Shape({ axes, points: [0, NaN, 2] }), "argument"],
    [() => new Shape({ axes, points: [0, 1, 2] }).pointAt(1.001), "domain"],
    [() => describe(TORUS).mesh({ segments: 1e12 }), "limit"],
    [() => Shape.fromJSON({ format: "harmonet-shape", version: 3 }), "format"],
    [() => Shape.fromJSON("{"), "format"],
    [() => Shape.fromJSON(readData("shape-v1.json").replace('"weights"', '"other"')), "format"],
  ]) {
    assert.throws(call, { name: "HarmonetError", code }, String(call));
  }
});

test("a shape is a value: stored, cloned and immune to what is done to its arrays", () => {
  const frozen = readData("shape-v1.json");
  const shape = Shape.fromJSON(Buffer.from(`\ufeff${frozen.replaceAll("\n", "\r\n")}`, "utf16le"));
  assert.equal(shape.export("json"), frozen);
  for (const copy of [
    Shape.fromJSON(JSON.stringify(shape)),
    Shape.fromJSON(shape.toJSON()),
    new Shape(structuredClone(shape)),
  ]) {
    assert.equal(copy.export("json"), frozen);
  }
  const given = shape.points;
  const rebuilt = new Shape({ ...shape, points: given });
  for (const array of [given, rebuilt.points, rebuilt.weights]) array.fill(7);
  assert.throws(() => rebuilt.axes[0].breaks.push(9), TypeError);
  for (let i = 0; i < 300; i++) describe("(cos t, sin t)");
  assert.equal(rebuilt.export("json"), frozen);
});

test("a mesh is the caller's, also after wasm memory has grown and other meshes were made", () => {
  const shapes = [TORUS, "(sin u cos v, sin u sin v, cos u); u in [0, pi]", "(cos u, sin u, v); v in [0, 1]"].map(
    (text) => describe(text),
  );
  shapes.push(
    shapes[0].transform([
      [-1, 0, 0, 0],
      [0, 1, 0, 0],
      [0, 0, 1, 0],
    ]),
    shapes[0].elevate("v"),
    shapes[0].withPoint(10, [3, 3, 3]),
  );
  const alone = shapes.map((shape) => [shape.mesh({ segments: 3 }), shape.mesh({ segments: 40 })][1]);
  const [copies, before] = [structuredClone(alone), wasmBytes()];
  shapes[0].mesh({ segments: 1000 });
  assert.ok(wasmBytes() > before);
  assert.deepEqual(alone, copies);
  for (const first of shapes) {
    shapes.forEach((shape, i) =>
      assert.deepEqual([first.mesh({ segments: 40 }), shape.mesh({ segments: 40 })][1], alone[i]),
    );
  }
  assertNear(shapes[0].pointAt([0, 0]), [3, 0, 0], 0);
});

test("whatever is passed, only HarmonetError is thrown, no NaN comes back and the instance lives", () => {
  const [curve, patch] = [describe("(cos t, sin t)"), describe(TORUS)];
  const { proxy, revoke } = Proxy.revocable({}, {});
  revoke();
  const trap = new Proxy(
    {},
    {
      get: () => {
        throw proxy;
      },
    },
  );
  const odd = [
    undefined,
    null,
    NaN,
    Infinity,
    -1,
    0,
    0.5,
    1e-320,
    2 ** 32 + 1,
    1e300,
    -1e308,
    "",
    "1",
    "t",
    "\ud800",
    true,
    1n,
    Symbol("odd"),
    () => 1,
    {},
    [],
    [[]],
    [NaN, NaN],
    [1e308, -1e308],
    ["1", 2],
    { length: 1e12 },
    new Array(3),
    new Float64Array([NaN]),
    proxy,
    trap,
    Object.create(Shape.prototype),
  ];
  const space = { kind: "hyperbolic", order: 2, alpha: 1 };
  const cad = { maxDegree: 3, tolerance: 0.01, units: "in", name: "a" };
  const calls = [
    [
      describe,
      "(a cos t, sin t)",
      { domain: { t: [0, 1] }, constants: { a: 1 }, angles: "radians", order: { t: 1 }, pieces: 1, tolerance: 1 },
    ],
    [describe, { coordinates: ["cos t"], denominator: "2", domain: { t: [0, "pi"] } }],
    [readFormula, "(cos t, sin t)", {}],
    [
      interpolate,
      [
        [0, 0],
        [1, 1],
        [2, 0],
      ],
      { kind: "trigonometric", alpha: 1, parameters: [0, 0.5, 1] },
    ],
    [basis, space, 0.5],
    [transformation, space],
    [
      (data) => new Shape(data).mesh(),
      {
        axes: [
          { ...space, breaks: [0, 1], order: 1, frequency: 1, name: "a" },
          { kind: "polynomial", order: 1, breaks: [0, 1] },
        ],
        points: [
          [0, 0],
          [0, 1],
          [1, 0],
          [1, 1],
          [2, 0],
          [2, 1],
        ],
        weights: [1, 1, 1, 1, 1, 1],
        deviation: 0,
      },
    ],
    [Shape.fromJSON, curve.toJSON()],
    [harmonet.tube, curve, 0.25, { innerRadius: 0.1, tolerance: 0.01 }],
    [harmonet.sweep, describe("(0, 0, t); t in [0, 1]"), [curve], { twist: 1, tolerance: 0.01 }],
    [harmonet.extrude, curve, 1, { twist: 0 }],
    [harmonet.revolve, [describe("(2 + cos t, sin t)")], { about: "y", angle: 1 }],
    [harmonet.thicken, patch, 0.1, { side: "back", tolerance: 0.01 }],
  ];
  const onSolids = { volume: [], area: [], bounds: [], mesh: [{ tolerance: 0.1 }], export: ["step", cad] };
  onSolids.transform = [[0, 1, 2].map((row) => [0, 0, 0, 1].with(row, 2))];
  for (const [name, all] of Object.entries(onSolids)) {
    calls.push([
      (self, ...rest) => harmonet.Solid.prototype[name].apply(self, rest),
      harmonet.extrude(curve, 1),
      ...all,
    ]);
  }
  for (const [call, ...good] of calls) call(...good);
  const tried = new Set(["constructor"]);
  const unsuited = new Map([
    [curve, ["slice", "mesh", "volume", "section", "meet"]],
    [patch, ["polyline", "length", "parameterAtLength", "intersect"]],
  ]);
  for (const shape of [curve, patch]) {
    const [at, point] = [shape.axes.map(() => 1), Array(shape.dimension).fill(1)];
    const methods = {
      pointAt: [at],
      pointsAt: [at],
      derivativeAt: [at, at],
      derivative: [at],
      normalAt: [at],
      curvatureAt: [at],
      closes: [0],
      poles: [0],
      elevate: [0, 1],
      split: [0, 1],
      deCasteljau: [0, 1],
      slice: [0, 1],
      pieces: [],
      preimage: [],
      toBezier: [],
      bezierParameter: [0, 1],
      withAlpha: [0, 1],
      withPoint: [1, point, 2],
      transform: [[[...point, 1]]],
      offset: [0.25, { tolerance: 0.01 }],
      mesh: [{ segments: at, tolerance: undefined }],
      polyline: [{ segments: undefined, tolerance: 0.1 }],
      bounds: [],
      length: [],
      parameterAtLength: [1],
      area: [],
      volume: [],
      closestPoint: [point],
      intersect: [undefined],
      section: [{ point: [0, 0, 0.5], normal: [0, 0, 1] }, { tolerance: 0.01 }],
      meet: [describe("(u, v, 0.5); u, v in [0, 4]"), { tolerance: 0.01 }],
      toNurbs: [cad],
      export: ["step", cad],
      toJSON: [],
    };
    for (const [name, all] of Object.entries(methods)) {
      tried.add(name);
      // Unspoiled, the call has an answer, so this test does not pass by refusing everything.
      if (!unsuited.get(shape).includes(name)) shape[name](...all);
      calls.push([(self, ...rest) => Shape.prototype[name].apply(self, rest), shape, ...all]);
    }
  }
  assert.deepEqual(tried, new Set(Object.getOwnPropertyNames(Shape.prototype)));

  /** The value with each of its parts in turn replaced by something odd. */
  function* spoiled(value) {
    yield* odd;
    if (typeof value !== "object" || value === null || value instanceof Shape) return;
    for (const key of Object.keys(value).slice(0, 8)) {
      for (const part of spoiled(value[key]))
        yield Object.assign(Array.isArray(value) ? [] : {}, value, { [key]: part });
    }
  }
  const isFinite = (value) =>
    typeof value === "object" && value
      ? Object.values(value).every(isFinite)
      : typeof value !== "number" || Number.isFinite(value);
  for (const [call, ...good] of calls) {
    good.forEach((argument, i) => {
      for (const bad of spoiled(argument)) {
        let result;
        try {
          result = call(...good.with(i, bad));
        } catch (error) {
          assert.ok(
            error instanceof HarmonetError && error.code !== "internal" && !/ran out of room/.test(error.message),
            error,
          );
        }
        assert.ok(isFinite(result), String(call));
      }
    });
  }
  assertNear(patch.pointAt([0, 0]), [3, 0, 0], 0);
});
