// The compound arguments of a shape's methods, checked and in the form that wasm takes.
import * as check from "./check.js";
import { type Held, adopt, upload } from "./cache.js";
import { HarmonetError } from "./error.js";
import { messageOf } from "./runtime.js";
import type { Axis, CadOptions, Kind } from "./types.js";

/** Only the mixed kind has any. */
export function exponents(kind: unknown, value: unknown): [number, number][] {
  if (kind !== "mixed") return [];
  return check.list(value, "the exponents of the mixed kind", (pair, what) => {
    const [re, im, ...rest] = check.list(pair, what, check.number);
    const isPair = re !== undefined && im !== undefined && rest.length === 0;
    return isPair ? [re, im] : check.refuse(what, "a pair [re, im]", pair);
  });
}

function axis(value: unknown, what: string): Axis {
  const { name, kind, order, frequency, breaks, exponents: given } = check.fields(value, what);
  return {
    name: check.optional(name, "an axis's name", check.text) ?? "",
    kind: check.text(kind, "an axis's kind") as Kind,
    order: check.whole(order, "an axis's order"),
    frequency: check.optional(frequency, "an axis's frequency", check.number) ?? 1,
    breaks: check.list(breaks, "an axis's breaks", check.number),
    exponents: exponents(kind, given),
  };
}

export function shapeData(value: unknown): Held {
  const data = check.fields(value, "a shape's data");
  const given = data.points;
  const nested = Array.isArray(given) && typeof given[0] === "object" ? check.rows(given, "the points") : undefined;
  const deviation = check.optional(data.deviation, "the deviation", check.number) ?? 0;
  if (deviation < 0) check.refuse("the deviation", "0 or more", deviation);
  const axes = check.list(data.axes, "the axes", axis);
  const points = nested?.flat ?? check.numbers(given, "the points");
  const weights = check.optional(data.weights, "the weights", check.numbers) ?? null;
  const held = adopt(upload({ axes, points, weights, deviation }));
  // Flattened, the wrong number of points can pass for the right number in another dimension.
  if (nested && nested.width !== held.dimension) {
    const needed = points.length / held.dimension;
    check.refuse("the number of points for these axes", String(needed), points.length / nested.width);
  }
  return held;
}

export function axisIndex(held: Held, value: unknown): number {
  if (typeof value !== "string") return check.whole(value, "the axis");
  const index = held.axes.findIndex((own) => own.name === value);
  if (index >= 0) return index;
  const names = held.axes.map((own) => own.name).join(", ");
  throw new HarmonetError("argument", `there is no axis named ${value.slice(0, 80)}: this shape has ${names}`);
}

/** The three coordinates of a plane's point, and then those of its normal. */
export function pointAndNormal(value: unknown): Float64Array {
  const [plane, all] = [check.fields(value, "the plane"), new Float64Array(6)];
  for (const [place, name] of ["point", "normal"].entries()) {
    const own = check.numbers(plane[name], `the plane's ${name}`);
    if (own.length !== 3) check.refuse(`the number of coordinates of the plane's ${name}`, "3", own.length);
    all.set(own, 3 * place);
  }
  return all;
}

export function tolerance(options: unknown): number | undefined {
  return check.optional(check.options(options).tolerance, "the tolerance", check.number);
}

export function detail(value: unknown): [segments: Uint32Array | undefined, tolerance: number | undefined] {
  const options = check.options(value);
  const segments = check.optional(options.segments, "the segments", check.wholePerAxis);
  const tolerance = check.optional(options.tolerance, "the tolerance", check.number);
  if (segments && tolerance !== undefined)
    throw new HarmonetError("argument", "give segments or a tolerance, not both");
  return [segments, tolerance];
}

/** A plain copy, so that no getter of the caller's runs while wasm reads it. */
export function cad(value: unknown): Record<keyof CadOptions, unknown> {
  const options = check.options(value);
  return {
    maxDegree: check.optional(options.maxDegree, "maxDegree", check.whole),
    tolerance: check.optional(options.tolerance, "the tolerance", check.number),
    units: check.optional(options.units, "the units", check.text),
    name: check.optional(options.name, "the name", check.text),
    compact: check.optional(options.compact, "compact", check.flag) ?? false,
    curves: check.optional(options.curves, "curves", check.text),
    flat: check.optional(options.flat, "flat", check.flag) ?? false,
    up: check.optional(options.up, "up", check.text),
  };
}

/** A file as its format is handed out: bytes or text. */
export function fileContent(format: string, bytes: Uint8Array): string | Uint8Array {
  return ["stl", "glb", "3mf"].includes(format) ? bytes : new TextDecoder().decode(bytes);
}

export function fileBytes(value: unknown): Uint8Array | undefined {
  if (ArrayBuffer.isView(value)) return new Uint8Array(value.buffer, value.byteOffset, value.byteLength);
  if (value instanceof ArrayBuffer) return new Uint8Array(value);
  return typeof value === "string" ? new TextEncoder().encode(value) : undefined;
}

export function jsonBytes(value: unknown): Uint8Array {
  const bytes = fileBytes(value);
  if (bytes) return bytes;
  if (typeof value !== "object" || value === null)
    check.refuse("a shape's JSON", "a string, bytes or an object", value);
  try {
    return new TextEncoder().encode(JSON.stringify(value));
  } catch (cause) {
    throw new HarmonetError("format", `this object is not a stored shape: ${messageOf(cause)}`, { cause });
  }
}
