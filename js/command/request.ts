// What the flags ask for, checked before any work is done.
import { basename, extname } from "node:path";
import { type CadOptions, type DescribeOptions, describe } from "../node.js";
import { type Flags, misuse } from "./flags.js";

const FORMATS = ["step", "stl", "3mf", "obj", "glb", "dxf", "svg", "csv", "json"] as const;
const PARTS = ["tube", "sweep", "extrude", "revolve", "thicken"] as const;
const NUMBER = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i;

/** Flags that would do nothing without one of some others. */
const NEEDS: [keyof Flags, (keyof Flags)[]][] = [
  ["inner-radius", ["tube"]],
  ["twist", ["sweep", "extrude"]],
  ["angle", ["revolve"]],
  ["side", ["thicken"]],
  ["format", ["output"]],
];

/** Such a file is of one shape, and has no header. */
export function holdsTheNet(format: string): format is "csv" | "json" {
  return format === "csv" || format === "json";
}

const WITH_A_HEADER = FORMATS.filter((format) => !holdsTheNet(format));

/** The formats that heed each option of a file. With any other, it gets its refusal, or else a note. */
const FILE_FLAGS: { name: keyof Flags; formats: Output["format"][]; refusal?: string }[] = [
  { name: "units", formats: WITH_A_HEADER },
  { name: "name", formats: WITH_A_HEADER },
  { name: "max-degree", formats: ["step", "dxf"] },
  { name: "curves", formats: ["dxf"], refusal: "--curves is for a DXF" },
  { name: "flat", formats: ["dxf", "svg"], refusal: "--flat is for a DXF or an SVG" },
  { name: "up", formats: ["glb"], refusal: "--up is for a GLB" },
];

export type Part =
  | { kind: "tube"; radius: number; innerRadius?: number }
  | { kind: "sweep"; profile: string; twist?: number }
  | { kind: "extrude"; height: number; twist?: number }
  | { kind: "revolve"; about?: "x" | "y"; angle?: number }
  | { kind: "thicken"; thickness: number; side?: "front" | "back" };

export interface Output {
  /** "-" is standard output. */
  path: string;
  format: (typeof FORMATS)[number];
  options: CadOptions;
}

export interface Request {
  input: string;
  only?: number;
  reading: Pick<DescribeOptions, "constants" | "domain" | "angles">;
  tolerance?: number;
  mustBeExact: boolean;
  offset?: number;
  holes: string[];
  part?: Part;
  output?: Output;
}

type ValueFlag = { [K in keyof Flags]-?: Flags[K] extends string | undefined ? K : never }[keyof Flags];

function number(flags: Flags, name: ValueFlag): number | undefined {
  const text = flags[name];
  if (text === undefined) return undefined;
  const isNumber = NUMBER.test(text) && Number.isFinite(Number(text));
  return isNumber ? Number(text) : misuse(`--${name} takes a plain number such as 0.5, not ${text}`);
}

function count(flags: Flags, name: ValueFlag): number | undefined {
  const text = flags[name];
  if (text === undefined) return undefined;
  const isCount = NUMBER.test(text) && Number.isInteger(Number(text)) && Number(text) > 0;
  return isCount ? Number(text) : misuse(`--${name} takes one whole number from 1 up, not ${text}`);
}

/** Of a constant in the notation of formulas, as the height of a level line. */
function valueOf(constant: string): number | undefined {
  try {
    return describe("(x_0, x_1); x_0 in [0, 1]", { constants: { x_1: constant } }).pointAt(0)[1];
  } catch {
    return undefined;
  }
}

/** In radians. */
function angle(flags: Flags, name: ValueFlag): number | undefined {
  const text = flags[name];
  if (text === undefined) return undefined;
  const value = valueOf(text) ?? misuse(`--${name} takes an angle such as pi/2 or 90deg, not ${text}`);
  return flags.degrees && !/deg|°|rad|pi|π/i.test(text) ? (value * Math.PI) / 180 : value;
}

function choice<T extends string>(what: string, text: string | undefined, choices: readonly T[]): T | undefined {
  if (text === undefined) return undefined;
  return (
    choices.find((own) => own === text.toLowerCase()) ?? misuse(`${what} is one of ${choices.join(", ")}, not ${text}`)
  );
}

function constant(text: string): [string, string] {
  const [, name, value] = /^([^=]+)=(.+)$/s.exec(text) ?? [];
  return name && value ? [name.trim(), value] : misuse(`--set takes a name and a value, as in a=3, not ${text}`);
}

function range(text: string): [string, [string, string]] {
  const [, name, start, end] = /^([^=]+)=(.+?)(?:\.\.|:)(.+)$/s.exec(text) ?? [];
  // In 0...5 the third point could belong to either end.
  if (name && start && end && !text.includes("...")) return [name.trim(), [start, end]];
  misuse(`--range takes a name and two ends, as in t=0..2pi, not ${text}`);
}

function part(flags: Flags): Part | undefined {
  const [kind, second] = PARTS.filter((name) => flags[name] !== undefined);
  if (kind === "revolve" && second === "thicken")
    misuse("--thicken takes a surface, and not --revolve: for a hollow vase write one such as (x, f cos u, f sin u)");
  if (second) misuse(`give --${kind} or --${second}, not both`);
  if (flags.hole && (kind === "tube" || kind === "thicken")) misuse(`--hole does not go with --${kind}`);
  const [radius, height, thickness] = [number(flags, "tube"), number(flags, "extrude"), number(flags, "thicken")];
  if (radius !== undefined) return { kind: "tube", radius, innerRadius: number(flags, "inner-radius") };
  if (flags.sweep) return { kind: "sweep", profile: flags.sweep, twist: angle(flags, "twist") };
  if (height !== undefined) return { kind: "extrude", height, twist: angle(flags, "twist") };
  if (thickness !== undefined)
    return { kind: "thicken", thickness, side: choice("--side", flags.side, ["front", "back"]) };
  return (
    kind && { kind: "revolve", about: choice("--revolve", flags.revolve, ["x", "y"]), angle: angle(flags, "angle") }
  );
}

function unheeded(flags: Flags, format?: Output["format"]): typeof FILE_FLAGS {
  return FILE_FLAGS.filter(({ name, formats }) => flags[name] && !(format && formats.includes(format)));
}

function output(flags: Flags): Output | undefined {
  const path = flags.output;
  if (path === undefined) return undefined;
  if (path === "-" && flags.json) misuse("--json and -o - would both write to standard output");
  const ending = flags.format ?? extname(path).slice(1).replace(/^stp$/i, "step");
  const format = choice("the format", ending || undefined, FORMATS) ?? misuse(`${path} names no format: add --format`);
  for (const { refusal } of unheeded(flags, format)) if (refusal) misuse(refusal);
  const options = {
    units: choice("--units", flags.units, ["mm", "cm", "m", "in"]),
    name: flags.name ?? (path === "-" ? undefined : basename(path, extname(path))),
    up: choice("--up", flags.up, ["y", "z"]),
    curves: choice("--curves", flags.curves, ["spline", "cubic", "arcs"]),
    flat: flags.flat ?? false,
    maxDegree: count(flags, "max-degree"),
  };
  return { path, format, options };
}

export function requestOf(flags: Flags, inputs: string[]): Request {
  const [input = "-", extra] = inputs;
  if (extra !== undefined) misuse(`give one formula, in quotes, or one file: ${extra} is a second`);
  for (const [name, others] of NEEDS) {
    if (flags[name] && !others.some((other) => flags[other])) misuse(`--${name} needs --${others.join(" or --")}`);
  }
  const [tolerance, holes] = [number(flags, "tolerance"), flags.hole ?? []];
  if (tolerance !== undefined && tolerance <= 0) misuse("--tolerance must be above 0");
  if ([input, flags.sweep, ...holes].filter((own) => own === "-").length > 1)
    misuse("standard input can be read only once");
  return {
    input,
    only: count(flags, "only"),
    reading: {
      constants: Object.fromEntries(flags.set?.map(constant) ?? []),
      domain: Object.fromEntries(flags.range?.map(range) ?? []),
      angles: flags.degrees ? "degrees" : "radians",
    },
    tolerance,
    mustBeExact: flags.exact ?? false,
    offset: number(flags, "offset"),
    holes,
    part: part(flags),
    output: output(flags),
  };
}

/** A note for each flag that does less than it may seem to. */
export function notesOnFlags(flags: Flags, output?: Output): string[] {
  const where = output ? `on the format ${output.format}` : "without -o";
  const notes = unheeded(flags, output?.format).map(({ name }) => `--${name} has no effect ${where}`);
  return flags.offset && flags.hole
    ? [...notes, "--offset moves the outline, and leaves the holes as they are"]
    : notes;
}

export function writesMillimetresUnasked({ output }: Request): boolean {
  // A GLB counts in metres.
  return output !== undefined && !output.options.units && !holdsTheNet(output.format) && output.format !== "glb";
}
