// What was read and made, with its measures, as data and as text.
import { HarmonetError, Shape, Solid } from "../node.js";
import type { Source } from "./failure.js";
import type { Made } from "./making.js";
import type { Messages } from "./messages.js";

/** The integrals are right to about this many. */
const DIGITS = 11;
const SHAPE_KINDS = ["curve", "surface", "volume"];

interface Measures {
  kind: string;
  exact: boolean;
  deviation: number;
  overlaps?: boolean;
  length?: number;
  area?: number;
  volume?: number;
  bounds?: { min: number[]; max: number[] };
}

interface Entry extends Measures {
  name: string;
  formula?: string;
  /** Control points per axis. */
  counts: readonly number[];
  /** What an offset or a part has made of it. */
  parts: Measures[];
}

function measures(item: Shape | Solid, source: Source, messages: Messages): Measures {
  function measured<T>(name: string, call: () => T): T | undefined {
    try {
      return call();
    } catch (thrown) {
      if (!(thrown instanceof HarmonetError) || thrown.code === "internal") throw thrown;
      // That is how the package says that such a shape has no such measure.
      if (thrown.code !== "argument") messages.note({ message: `the ${name} is left out: ${thrown.message}`, source });
      return undefined;
    }
  }
  return {
    kind: item instanceof Solid ? "solid" : (SHAPE_KINDS[item.axes.length - 1] ?? "shape"),
    exact: item.deviation === 0,
    deviation: item.deviation,
    overlaps: item instanceof Solid ? item.overlaps : undefined,
    length: item instanceof Shape ? measured("length", () => item.length()) : undefined,
    area: measured("area", () => item.area()),
    volume: measured("volume", () => item.volume()),
    bounds: measured("box", () => item.bounds()),
  };
}

export function entries(made: Made[], messages: Messages): Entry[] {
  return made.map(({ name, source, formula, shape, results }, index) => {
    messages.progress(`measuring ${name}`, index, made.length);
    const parts = results.filter((own) => own !== shape).map((own) => measures(own, source, messages));
    return { name, formula, ...measures(shape, source, messages), counts: shape.counts, parts };
  });
}

/** To two digits, and still a bound. */
export function roundedUp(bound: number): string {
  const unit = 10 ** (Math.floor(Math.log10(bound)) - 1);
  return (Math.ceil(bound / unit) * unit).toExponential(1);
}

export function accuracy(deviation: number): string {
  if (deviation === 0) return "exact";
  if (deviation === Number.MAX_VALUE) return "not exact, by an unknown distance";
  return `not exact, within ${roundedUp(deviation)}`;
}

function rounded(value: number): number {
  return Number(value.toPrecision(DIGITS));
}

function box({ min, max }: { min: number[]; max: number[] }): string {
  const noise = 10 ** -DIGITS * Math.max(...[...min, ...max].map(Math.abs));
  const corner = (point: number[]) => `(${point.map((x) => (Math.abs(x) < noise ? 0 : rounded(x))).join(", ")})`;
  return `${corner(min)} to ${corner(max)}`;
}

function lines(own: Measures, more = ""): string[] {
  const sizes = (["length", "area", "volume"] as const).flatMap((name) => {
    const value = own[name];
    return value === undefined ? [] : [`  ${name.padEnd(8)}${rounded(value)}`];
  });
  return [
    `${own.kind}: ${accuracy(own.deviation)}${more}`,
    ...sizes,
    ...(own.bounds ? [`  box     ${box(own.bounds)}`] : []),
  ];
}

export function asText(all: Entry[]): string {
  const block = (entry: Entry) => [
    ...(all.length > 1 ? [`# ${entry.name}`] : []),
    ...(entry.formula ? [entry.formula.trimEnd()] : []),
    ...lines(entry, `, with ${entry.counts.join(" × ")} control points`),
    ...entry.parts.flatMap((part) => lines(part)),
  ];
  return all.map((entry) => `${block(entry).join("\n")}\n`).join("\n");
}
