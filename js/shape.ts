import { axisIndex, cad, detail, fileContent, jsonBytes, pointAndNormal, shapeData, tolerance } from "./arguments.js";
import { type Held, adopt, handleOf } from "./cache.js";
import * as check from "./check.js";
import { guarded } from "./runtime.js";
import type { At, Axis, AxisRef, CadOptions, Intersections, Mesh, Nurbs, ShapeData, Within } from "./types.js";
import { Handle } from "./wasm/harmonet.js";
import { few, readWindow, writeWindow } from "./window.js";

/** Data that is already checked, on its way into the constructor. */
let checked: Held | undefined;

function wrap(held: Held): Shape {
  checked = held;
  return new Shape(held);
}

/** Where two surfaces meet. */
export interface Contact {
  /** One for each branch, the longest first, and closed where the branch is. The parameter is the arc length. */
  curves: Shape[];
  /** Touches that lie on no curve. */
  points: number[][];
  /** Whether the two also share an area. */
  coincident: boolean;
}

function contact(found: unknown): Contact {
  const { curves, ...rest } = found as Omit<Contact, "curves"> & { curves: Held[] };
  return { curves: curves.map(wrap), ...rest };
}

/** @internal */
export function shapeOf(handle: Handle): Shape {
  return wrap(adopt(handle));
}

/** @internal The data of an argument that must be a shape. */
export let heldBy: (value: unknown, what: string) => Held;

/**
 * A curve, a patch or a volume. Immutable and garbage collected: there is nothing to free.
 * `new Shape(copy)` revives a copy that `structuredClone` or `postMessage` made.
 */
export class Shape {
  readonly #held: Held;
  /** One for a curve, two for a patch, three for a volume. */
  readonly axes: readonly Axis[];
  /** Coordinates per point. */
  readonly dimension: number;
  /** Control points per axis. */
  readonly counts: readonly number[];
  /** 0 for a description that is exact, to 1e-11 of its size. Else a bound on the distance from the formula, at the same parameters. `Number.MAX_VALUE` where no bound is known, as for the derivative of an approximation. */
  readonly deviation: number;
  /** The control points, Cartesian and flat, the last axis fastest. Each read is a fresh copy, so read it once before a loop. */
  declare readonly points: Float64Array;
  /** One per control point, or null. Each read is a fresh copy. */
  declare readonly weights: Float64Array | null;

  static readonly #arrays: PropertyDescriptorMap = {
    points: {
      enumerable: true,
      get(this: Shape): Float64Array {
        return this.#held.points.slice();
      },
    },
    weights: {
      enumerable: true,
      get(this: Shape): Float64Array | null {
        return this.#held.weights?.slice() ?? null;
      },
    },
  };

  static {
    heldBy = (value, what) =>
      typeof value === "object" && value !== null && #held in value
        ? value.#held
        : check.refuse(what, "a Shape", value);
  }

  /** A free-form shape from its axes and control points. */
  constructor(data: ShapeData) {
    this.#held = checked ?? guarded(() => shapeData(data));
    checked = undefined;
    for (const axis of this.#held.axes) {
      Object.freeze(Object.freeze(axis).breaks);
      Object.freeze(axis.exponents)?.forEach(Object.freeze);
    }
    this.axes = Object.freeze(this.#held.axes);
    this.dimension = this.#held.dimension;
    this.counts = Object.freeze(this.#held.counts);
    this.deviation = this.#held.deviation;
    Object.defineProperties(this, Shape.#arrays);
    if (new.target === Shape) Object.freeze(this);
  }

  /** Reads what toJSON or export("json") wrote, in this or any earlier release. */
  static fromJSON(json: string | Uint8Array | object): Shape {
    return guarded(() => shapeOf(Handle.from_json(jsonBytes(json))));
  }

  /** The whole shape as a versioned plain object, which `JSON.stringify` picks up. */
  toJSON(): object {
    return guarded(() => JSON.parse(this.export("json")) as object);
  }

  /** The arguments are checked first: a caller's getter could push this shape out of the cache. */
  #with<A extends unknown[], T>(checkedArguments: A, call: (handle: Handle, ...all: A) => T): T {
    return call(handleOf(this.#held), ...checkedArguments);
  }

  #along<T>(axis: AxisRef, value: number, what: string, call: (handle: Handle, axis: number, value: number) => T): T {
    return this.#with([axisIndex(this.#held, axis), check.number(value, what)], call);
  }

  #at<T>(at: At, call: (handle: Handle, at: Float64Array) => T): T {
    return this.#with([check.perAxis(at, "the parameters")], call);
  }

  #throughWindow(values: [number, number, number]): Handle {
    const handle = handleOf(this.#held);
    writeWindow(values);
    return handle;
  }

  /** The point at one parameter per axis. A parameter off its range by rounding is accepted. */
  pointAt(at: At): number[] {
    return guarded(() => {
      const parameters = few(at, this.#held.axes.length);
      if (parameters && this.#throughWindow(parameters).point_in_window()) return readWindow(0, this.#held.dimension);
      return this.#at(at, (own, at) => own.point_at(at) as number[]);
    });
  }

  /** Many parameter tuples in one call, flat in and flat out. */
  pointsAt(at: ArrayLike<number>): Float64Array {
    return guarded(() => this.#with([check.numbers(at, "the parameters")], (own, at) => own.points_at(at)));
  }

  /** Any mixed partial derivative; orders has one entry per axis. At a break, that of the piece which starts there. */
  derivativeAt(at: At, orders: At): number[] {
    return guarded(() => {
      const checkedOrders = check.wholePerAxis(orders, "the orders");
      return this.#at(at, (own, at) => own.derivative_at(at, checkedOrders) as number[]);
    });
  }

  /** That derivative as a shape of its own. Throws where it jumps between pieces. */
  derivative(orders: At): Shape {
    return guarded(() =>
      shapeOf(this.#with([check.wholePerAxis(orders, "the orders")], (own, all) => own.derivative(all))),
    );
  }

  /** The unit normal: outward on a closed shape, and the limit at a pole. A space curve gives its principal normal. */
  normalAt(at: At): number[] {
    return guarded(() => this.#at(at, (own, at) => own.normal_at(at) as number[]));
  }

  /** Of a curve (torsion only in three dimensions), or of a patch (a sphere's mean curvature is positive). */
  curvatureAt(at: At): { curvature: number; torsion?: number } | { gaussian: number; mean: number } {
    return guarded(() => this.#at(at, (own, at) => own.curvature_at(at) as { curvature: number }));
  }

  /** Whether the shape ends where it starts along this axis, point for point. */
  closes(axis: AxisRef): boolean {
    return guarded(() => this.#with([axisIndex(this.#held, axis)], (own, index) => own.closes(index)));
  }

  /** Whether the start and the end of this axis each collapse to one point, as a sphere's poles do. */
  poles(axis: AxisRef): [boolean, boolean] {
    return guarded(() =>
      this.#with([axisIndex(this.#held, axis)], (own, index) => own.poles(index) as [boolean, boolean]),
    );
  }

  /** The same shape at a higher order, by default one. Its net lies closer to it. */
  elevate(axis: AxisRef, by = 1): Shape {
    return guarded(() => shapeOf(this.#along(axis, check.whole(by, "by"), "by", (own, ...all) => own.elevate(...all))));
  }

  /** The halves keep their parameters: [start, at] and [at, end]. */
  split(axis: AxisRef, at: number): [Shape, Shape] {
    return guarded(() => {
      const [first, second] = this.#along(
        axis,
        at,
        "the parameter",
        (own, ...all) => own.split(...all) as [Held, Held],
      );
      return [wrap(first), wrap(second)];
    });
  }

  /** Every level of the corner cutting along one axis, from the piece's net to the last. */
  deCasteljau(axis: AxisRef, at: number): Float64Array[] {
    return guarded(() =>
      this.#along(axis, at, "the parameter", (own, ...all) => own.de_casteljau(...all) as Float64Array[]),
    );
  }

  /** Holds one variable fixed: a volume gives a patch, a patch a curve. */
  slice(axis: AxisRef, at: number): Shape {
    return guarded(() => shapeOf(this.#along(axis, at, "the parameter", (own, ...all) => own.slice(...all))));
  }

  /** Each piece as a shape of its own, the last axis fastest. */
  pieces(): Shape[] {
    return guarded(() => (handleOf(this.#held).pieces() as Held[]).map(wrap));
  }

  /** The polynomial pre-image of a rational shape, one dimension up. Without weights, the new coordinate is 1. */
  preimage(): Shape {
    return guarded(() => shapeOf(handleOf(this.#held).preimage()));
  }

  /** The rational Bézier form: the same points and breaks on polynomial axes, traced at another speed. A mixed axis has none, and becomes the polynomial that is off by rounding alone. */
  toBezier(): Shape {
    return guarded(() => shapeOf(handleOf(this.#held).to_bezier()));
  }

  /** The parameter at which `toBezier()` passes through the point that this shape reaches at `at`. */
  bezierParameter(axis: AxisRef, at: number): number {
    return guarded(() => this.#along(axis, at, "the parameter", (own, ...all) => own.bezier_parameter(...all)));
  }

  /** Same net and parameter range; the longest piece gets this alpha. */
  withAlpha(axis: AxisRef, alpha: number): Shape {
    return guarded(() => shapeOf(this.#along(axis, alpha, "alpha", (own, ...all) => own.with_alpha(...all))));
  }

  /** Moves one control point and, if given, sets its weight. A first weight makes the others 1. */
  withPoint(index: number, point: ArrayLike<number>, weight?: number): Shape {
    return guarded(() => {
      const [place, coordinates] = [check.whole(index, "the index"), check.numbers(point, "the coordinates")];
      const checkedWeight = check.optional(weight, "the weight", check.number);
      return shapeOf(handleOf(this.#held).with_point(place, coordinates, checkedWeight));
    });
  }

  /** An affine map, as rows of dimension + 1 numbers. Each row gives one new coordinate. */
  transform(rows: number[][]): Shape {
    return guarded(() =>
      shapeOf(this.#with([check.rows(rows, "the rows")], (own, map) => own.transform(map.flat, map.width))),
    );
  }

  /**
   * Of a plane curve: the curves at this distance, with loops cut away and round corners; none where nothing is left.
   * Positive is outward on a closed curve, and to the right on an open one. Of a patch: one patch, along its normals.
   */
  offset(distance: number, options?: Within): Shape[] {
    return guarded(() => {
      const [checkedDistance, checkedTolerance] = [check.number(distance, "the distance"), tolerance(options)];
      return (handleOf(this.#held).offset(checkedDistance, checkedTolerance) as Held[]).map(wrap);
    });
  }

  /** A patch, or the boundary of a volume. segments counts along a whole axis; tolerance bounds the distance from the shape. */
  mesh(options?: { segments?: At; tolerance?: number }): Mesh {
    return guarded(() => this.#with(detail(options), (own, ...all) => own.mesh(...all) as Mesh));
  }

  /** Points along a curve, flat. A closed curve ends on its first point. */
  polyline(options?: { segments?: number; tolerance?: number }): Float64Array {
    return guarded(() => this.#with(detail(options), (own, ...all) => own.polyline(...all)));
  }

  /** The box that the shape itself touches on every side. */
  bounds(): { min: number[]; max: number[] } {
    return guarded(() => handleOf(this.#held).bounds() as { min: number[]; max: number[] });
  }

  /** Of a curve. */
  length(): number {
    return guarded(() => handleOf(this.#held).length());
  }

  /** The parameter that lies this far along a curve from its start. */
  parameterAtLength(length: number): number {
    return guarded(() => handleOf(this.#held).parameter_at_length(check.number(length, "the length")));
  }

  /** Of a patch, or enclosed by a closed plane curve, each region counted by its winding number. */
  area(): number {
    return guarded(() => handleOf(this.#held).area());
  }

  /** Of a volume, or enclosed by a closed patch. */
  volume(): number {
    return guarded(() => handleOf(this.#held).volume());
  }

  /** The nearest place on a curve or a patch. Where several are equally near, one of them. */
  closestPoint(point: ArrayLike<number>): { at: number[]; point: number[]; distance: number } {
    return guarded(() => {
      const { axes, dimension } = this.#held;
      const target = typeof point === "object" && few(point, dimension);
      if (target && this.#throughWindow(target).closest_in_window()) {
        return { at: readWindow(1, axes.length), point: readWindow(3, dimension), distance: readWindow(0, 1)[0] ?? 0 };
      }
      const coordinates = check.numbers(point, "the coordinates");
      return handleOf(this.#held).closest_point(coordinates) as ReturnType<Shape["closestPoint"]>;
    });
  }

  /** Curve with curve, or curve with patch. With no argument, a curve's self-crossings. */
  intersect(other?: Shape): Intersections {
    return guarded(() => {
      if (other === undefined) return handleOf(this.#held).self_intersections() as Intersections;
      const held = heldBy(other, "the other shape");
      return handleOf(this.#held).intersect(handleOf(held, this.#held)) as Intersections;
    });
  }

  /** Where a plane cuts a patch or a volume's boundary: one curve for each branch, closed where the branch is. */
  section(plane: { point: ArrayLike<number>; normal: ArrayLike<number> }, options?: Within): Contact {
    return guarded(() => {
      const [checkedPlane, checkedTolerance] = [pointAndNormal(plane), tolerance(options)];
      return contact(handleOf(this.#held).section(checkedPlane, checkedTolerance));
    });
  }

  /** Where two patches meet. A volume counts as its boundary. */
  meet(other: Shape, options?: Within): Contact {
    return guarded(() => {
      const [held, checkedTolerance] = [heldBy(other, "the other shape"), tolerance(options)];
      return contact(handleOf(this.#held).meet(handleOf(held, this.#held), checkedTolerance));
    });
  }

  /** One clamped B-spline: exact, or of at most maxDegree within the tolerance. */
  toNurbs(options?: CadOptions): Nurbs {
    return guarded(() => this.#with([cad(options)], (own, all) => own.to_nurbs(all) as Nurbs));
  }

  /** The text of a file. */
  export(format: "step" | "dxf" | "svg" | "obj" | "csv" | "json", options?: CadOptions): string;
  /** The bytes of a file. An STL or a 3MF can be printed if `volume()` does not throw. */
  export(format: "stl" | "glb" | "3mf", options?: CadOptions): Uint8Array;
  export(format: string, options?: CadOptions): string | Uint8Array {
    return guarded(() => {
      const bytes = this.#with([cad(options)], (own, all) => own.file(check.text(format, "the format"), all));
      return fileContent(format, bytes);
    });
  }
}
