import * as check from "./check.js";
import { HarmonetError } from "./error.js";
import { guarded } from "./runtime.js";
import { type Shape, shapeOf } from "./shape.js";
import type { DescribeOptions, Formula, Reading } from "./types.js";
import * as wasm from "./wasm/harmonet.js";

function scalar(value: unknown, what: string): [number, string?] {
  return typeof value === "string" ? [0, check.text(value, what)] : [check.number(value, what), undefined];
}

function entries(value: unknown, what: string): [string, unknown][] {
  return Object.entries(check.optional(value, what, check.fields) ?? {});
}

function range([name, value]: [string, unknown]): unknown[] {
  const ends = check.list(value, `the ends of ${name}`, scalar);
  if (ends.length !== 2) check.refuse(`the number of ends of ${name}`, "2", ends.length);
  return [name, ...ends];
}

function perVariable(value: unknown, what: string): [string | undefined, number][] {
  if (value === undefined || value === null) return [];
  if (typeof value !== "object") return [[undefined, check.whole(value, what)]];
  return entries(value, what).map(([name, own]) => [name, check.whole(own, `${what} of ${name}`)]);
}

function formulaFields(formula: unknown, given: unknown): object {
  const options = check.options(given);
  if (typeof formula !== "string" && typeof formula !== "object")
    check.refuse("a formula", "a string or an object", formula);
  const parts: Record<string, unknown> =
    typeof formula === "string" ? { coordinates: [] } : check.fields(formula, "a formula");
  const angles = options.angles ?? "radians";
  if (angles !== "radians" && angles !== "degrees")
    throw new HarmonetError("argument", 'angles must be "radians" or "degrees"');
  const merged = (name: string): [string, unknown][] =>
    [parts, options].flatMap((own) => entries(own[name], `the ${name}`));
  return {
    text: typeof formula === "string" ? check.text(formula, "the formula") : undefined,
    coordinates: check.list(parts.coordinates, "the coordinates", check.text),
    denominator: check.optional(parts.denominator, "the denominator", check.text),
    ranges: merged("domain").map(range),
    constants: merged("constants").map(([name, value]) => [name, scalar(value, `the constant ${name}`)]),
    degrees: angles === "degrees",
    orders: perVariable(options.order, "the order"),
    pieces: perVariable(options.pieces, "the number of pieces"),
    tolerance: check.optional(options.tolerance, "the tolerance", check.number),
  };
}

/**
 * The control net that describes a formula exactly or, given a tolerance and only where it must, nearly.
 * @example describe("x = 3cos t; y = 2sin t")
 */
export function describe(formula: string | Formula, options?: DescribeOptions): Shape {
  return guarded(() => shapeOf(wasm.describe(formulaFields(formula, options))));
}

/** The formula as it is understood, as MathML and as plain text, whether or not it can be described. */
export function readFormula(formula: string | Formula, options?: DescribeOptions): Reading {
  return guarded(() => wasm.read_formula(formulaFields(formula, options)) as Reading);
}
