/** The functions that an axis is made of: sines and cosines, their hyperbolic kin, powers, or a mix of these. */
export type Kind = "trigonometric" | "hyperbolic" | "polynomial" | "mixed";
/** A number, or a constant expression such as "2pi/3". */
export type Scalar = number | string;
/** One value for every variable, or a value by variable name. */
export type PerVariable<T> = T | Record<string, T>;
/** One number per axis; a bare number for a curve. */
export type At = number | ArrayLike<number>;
/** An axis, by position or by name. */
export type AxisRef = number | string;

/** A formula given coordinate by coordinate. */
export interface Formula {
  /** One expression each. */
  coordinates: string[];
  /** Divides every coordinate. Coordinates may also hold quotients of their own. */
  denominator?: string;
  /** The range of each variable. The order of the keys is the order of the axes. */
  domain?: Record<string, [Scalar, Scalar]>;
  /** Values for names that the expressions use. */
  constants?: Record<string, Scalar>;
}

/** How a formula is read and described. */
export interface DescribeOptions {
  /** Ranges, over those that the formula gives. */
  domain?: Formula["domain"];
  /** Constants, over those that the formula gives. One with the name of a variable holds that variable fixed. */
  constants?: Formula["constants"];
  /** Default: radians. */
  angles?: "radians" | "degrees";
  /** Default: the least that is exact. Raised where the weights would not be positive. */
  order?: PerVariable<number>;
  /** Equal pieces per axis. Default: as few as keep the net close to the shape. */
  pieces?: PerVariable<number>;
  /** Permits an approximation within this distance, where no exact description exists. */
  tolerance?: number;
  /** Also be exact where a variable stands in several ways, as in a helix. Such a shape has no exact NURBS. Default: false. */
  mixed?: boolean;
}

/** A formula as it was understood. */
export interface Reading {
  /** One `<math>` element, safe to put in a page. */
  mathml: string;
  /** Plain notation with every product and argument written out. It reads as the same formula. */
  text: string;
  /** What was left unused or had to be assumed, in the order of the text. */
  notes: Note[];
}

/** Something in a formula's text that was left unused or had to be assumed. */
export interface Note {
  code: "unused" | "assumed";
  /** What was done and, where there is one, how to get the other reading. */
  message: string;
  /** Where in the text it starts and ends, as `slice` counts. */
  span?: [number, number];
}

/** One of the formulas in a file. */
export interface NamedFormula {
  /** "formula", "boundary", or "coil 1", "coil 2" and so on. */
  name: string;
  /** The text, for `describe`. */
  formula: string;
  /** What in the file was left unused or had to be assumed. Each is also a comment in the text, and has no span. */
  notes: Note[];
}

/** A ready formula: `describe(formula, options)` gives its shape. */
export interface Example {
  /** A stable name in lower case, such as "torus-knot". */
  name: string;
  /** A title to show. */
  title: string;
  /** The formula's text. */
  formula: string;
  /** What it needs beside its text. */
  options?: DescribeOptions;
}

/** The functions of one kind and order on [0, alpha]. */
export interface Space {
  kind: Kind;
  /** From 1 to 256, or to 24 for the mixed kind. */
  order: number;
  /** Below π for the trigonometric kind, and so is its product with the largest imaginary part of an exponent. 0 is the Bernstein limit, on [0, 1]. */
  alpha: number;
  /** For the mixed kind, as an axis has them. */
  exponents?: Axis["exponents"];
}

/** One variable of a shape. */
export interface Axis {
  name: string;
  kind: Kind;
  /** The highest harmonic (degree 2 * order); for a polynomial or a mixed axis, the degree. */
  order: number;
  /** A piece's alpha is frequency times its length. 0 is the Bézier limit. */
  frequency: number;
  /** Where the pieces start and end. */
  breaks: number[];
  /** Of a mixed axis: order + 1 pairs [re, im], with 0, repeats and conjugates written out and the largest of modulus 1. Each is multiplied by `frequency`. */
  exponents?: [number, number][];
}

/** What a free-form shape is made from. */
export interface ShapeData {
  /** An axis of k pieces and degree N has kN + 1 points. The frequency defaults to 1. */
  axes: readonly (Pick<Axis, "kind" | "order" | "breaks"> & Partial<Axis>)[];
  /** Cartesian; flat, or one array per point. The last axis runs fastest. */
  points: ArrayLike<number> | number[][];
  /** One positive number per point, for a rational shape. */
  weights?: ArrayLike<number> | null;
  /** Carries the figure over when an approximated shape is copied. Default: 0. */
  deviation?: number;
}

/** Options for a result that may have to be approximated. */
export interface Within {
  /** The distance allowed. Default: 1e-6 of the result's size. */
  tolerance?: number;
}

/** Triangles for a renderer. The arrays are the caller's. */
export interface Mesh {
  /** Three per vertex. Vertices on a seam or a pole are equal to the bit. */
  positions: Float32Array;
  /** Three per vertex, of unit length, and outward on a closed shape. */
  normals: Float32Array;
  /** Two per vertex: the parameters, scaled to [0, 1]. */
  uvs: Float32Array;
  /** Three per triangle, counter-clockwise as seen from the side of the normals. */
  indices: Uint32Array;
}

/** Options for `toNurbs`, `export` and `exportAll`. */
export interface CadOptions {
  /** Above this degree the shape is approximated within tolerance, and the result says so. STEP and DXF default to 25. */
  maxDegree?: number;
  /** The distance allowed where a format cannot be exact. */
  tolerance?: number;
  /** What one unit of the coordinates is. Nothing is scaled. Default: mm. */
  units?: "mm" | "cm" | "m" | "in";
  /** The name in the file, of up to 200 characters. */
  name?: string;
  /** For toNurbs: leave out every knot that the shape's smoothness does not need. STEP and DXF always do. Default: false. */
  compact?: boolean;
  /** For DXF: the spline as it is; a cubic spline with no weights; or a polyline of tangent arcs. The last two default to a tolerance of 1e-6 of the curve's size. Default: "spline". */
  curves?: "spline" | "cubic" | "arcs";
  /** For DXF and SVG: turn curves that share a plane, such as those of a section, down into the xy plane. Default: false. */
  flat?: boolean;
  /** For GLB: the shape's axis that points up in a viewer. Default: "y", which turns nothing. */
  up?: "y" | "z";
}

/** Clamped knots, Cartesian points, the last axis fastest. */
export interface Nurbs {
  degrees: number[];
  knots: number[][];
  counts: number[];
  dimension: number;
  points: Float64Array;
  weights: Float64Array;
  /** 0 if exact. Else a bound on the distance from the shape, plus the shape's own deviation. */
  deviation: number;
}

/** Where two shapes meet. */
export interface Intersections {
  /** Crossings and touches, in order along the curve. */
  points: { at: number[]; otherAt: number[]; point: number[] }[];
  /** Shared stretches, in the curve's parameter. No point is reported inside them. */
  overlaps: { from: number; to: number }[];
}
