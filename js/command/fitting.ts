// Tolerances for a user who gives none.
import { type DescribeOptions, type Shape, type Solid, HarmonetError, describe } from "../node.js";
import { unless } from "./refusals.js";

/** Of the size, as for the package's parts. */
export const DEFAULT_SHARE = 1e-6;
const WIDER_SHARE = 1e-4;
const WIDEST_SHARE = 1e-3;
/** Permits any fit. */
const ANY_TOLERANCE = 1e30;
/** A fit within this share of a rough size shows the true one. */
const SIZING_SHARE = 1e-2;

/** The longest side of its box. */
export function sizeOf(item: Shape | Solid): number {
  const { min, max } = item.bounds();
  return Math.max(...max.map((end, k) => end - (min[k] ?? end)));
}

/** What takes too much work at the default. */
export function loosely<T>(size: number, within: (tolerance: number) => T): T {
  try {
    return unless("limit", () => within(WIDER_SHARE * size)) ?? within(WIDEST_SHARE * size);
  } catch (thrown) {
    if (!(thrown instanceof HarmonetError) || thrown.code !== "limit") throw thrown;
    const tried = (WIDEST_SHARE * size).toPrecision(2);
    throw new HarmonetError("limit", `${thrown.message}; a --tolerance above ${tried} may help`, { span: thrown.span });
  }
}

/** A formula that has no exact net, fitted within a share of its size. */
export function fitted(text: string, options: DescribeOptions): Shape {
  const within = (tolerance: number) => describe(text, { ...options, tolerance });
  // The roughest fit may shrink to a point, but then its deviation has the size.
  const rough = within(ANY_TOLERANCE);
  const size = sizeOf(within(SIZING_SHARE * Math.max(sizeOf(rough), rough.deviation) || ANY_TOLERANCE));
  return unless("limit", () => within(DEFAULT_SHARE * size)) ?? loosely(size, within);
}
