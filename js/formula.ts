import { fileBytes } from "./arguments.js";
import * as check from "./check.js";
import { HarmonetError } from "./error.js";
import { guarded } from "./runtime.js";
import { type Shape, shapeOf } from "./shape.js";
import type { DescribeOptions, Formula, NamedFormula, Reading, Scalar } from "./types.js";
import { Draft, read_formulas } from "./wasm/harmonet.js";

type Step = (draft: Draft) => Draft;

/** Past Rust's limit on a file, so that a vast one is refused without being copied. */
const MOST_BYTES_SENT = 2 ** 24;

function scalar(value: unknown, what: string): Scalar {
  return typeof value === "string" ? check.text(value, what) : check.number(value, what);
}

function entries(value: unknown, what: string): [string, unknown][] {
  return Object.entries(check.optional(value, what, check.fields) ?? {});
}

function range([name, value]: [string, unknown]): Step {
  const ends = check.list(value, `the ends of ${name}`, scalar);
  if (ends.length !== 2) check.refuse(`the number of ends of ${name}`, "2", ends.length);
  return (draft) => draft.range(name, ends[0], ends[1]);
}

function constant([name, value]: [string, unknown]): Step {
  const checked = scalar(value, `the constant ${name}`);
  return (draft) => draft.constant(name, checked);
}

function perVariable(option: "order" | "pieces", value: unknown): Step[] {
  if (value === undefined || value === null) return [];
  const settings: [string | undefined, unknown][] =
    typeof value === "object" ? entries(value, option) : [[undefined, value]];
  return settings.map(([name, own]) => {
    const count = check.whole(own, option);
    return (draft) => draft[option](name, count);
  });
}

/** Everything is checked before the draft is made, so that a refusal leaves nothing behind in wasm. */
function draftOf(formula: unknown, given: unknown): Draft {
  const options = check.options(given);
  if (typeof formula !== "string" && typeof formula !== "object")
    check.refuse("a formula", "a string or an object", formula);
  const parts = typeof formula === "string" ? {} : check.fields(formula, "a formula");
  const body =
    typeof formula === "string"
      ? check.text(formula, "the formula")
      : check.texts(parts.coordinates, "the coordinates");
  const merged = (name: string): [string, unknown][] =>
    [parts, options].flatMap((own) => entries(own[name], `the ${name}`));
  const steps = [
    ...merged("domain").map(range),
    ...merged("constants").map(constant),
    ...perVariable("order", options.order),
    ...perVariable("pieces", options.pieces),
  ];
  const denominator = check.optional(parts.denominator, "the denominator", check.text);
  if (denominator !== undefined) steps.push((draft) => draft.denominator(denominator));
  const tolerance = check.optional(options.tolerance, "the tolerance", check.number);
  if (tolerance !== undefined) steps.push((draft) => draft.tolerance(tolerance));
  if (check.optional(options.mixed, "mixed", check.flag)) steps.push((draft) => draft.mixed());
  const angles = options.angles ?? "radians";
  if (angles === "degrees") steps.push((draft) => draft.degrees());
  else if (angles !== "radians") throw new HarmonetError("argument", 'angles must be "radians" or "degrees"');
  return steps.reduce(
    (draft, step) => step(draft),
    typeof body === "string" ? Draft.from_text(body) : Draft.from_coordinates(body),
  );
}

/**
 * The control net that describes a formula exactly or, given a tolerance and only where it must, nearly.
 * @example describe("x = 3cos t; y = 2sin t")
 */
export function describe(formula: string | Formula, options?: DescribeOptions): Shape {
  return guarded(() => shapeOf(draftOf(formula, options).shape()));
}

/** The formula as it is understood, as MathML and as plain text, whether or not it can be described. */
export function readFormula(formula: string | Formula, options?: DescribeOptions): Reading {
  return guarded(() => draftOf(formula, options).reading() as Reading);
}

/**
 * The formulas in a file as its author saved it: formula text, a VMEC input, or a table of Fourier coils.
 * @example readFormulas(readFileSync("coils.dat")).map(({ formula }) => describe(formula))
 */
export function readFormulas(file: string | Uint8Array | ArrayBuffer): NamedFormula[] {
  return guarded(() => {
    const bytes = fileBytes(file) ?? check.refuse("a file", "a string or bytes", file);
    return read_formulas(bytes.subarray(0, MOST_BYTES_SENT)) as NamedFormula[];
  });
}
