// Tolerances for a user who gives none.
import { type DescribeOptions, type Shape, type Solid, HarmonetError, describe } from "../node.js";
import type { Source } from "./failure.js";
import type { Messages } from "./messages.js";
import { unless } from "./refusals.js";

/** Of the size, as for the package's parts. */
const DEFAULT_SHARE = 1e-6;
const WIDER_SHARES = [1e-5, 1e-4];
const WIDEST_SHARE = 1e-3;
/** Permits any fit. */
const ANY_TOLERANCE = 1e30;
/** A fit within this share of a rough size shows the true one. */
const SIZING_SHARE = 1e-2;

/** Work that approximates. */
interface Step<T> {
  within: (tolerance: number) => T;
  /** Where the package has a default of its own. */
  byDefault?: () => T;
  /** It takes a search, so it is asked for only if it is needed, and once. */
  size: () => number;
  source?: Source;
}

/** The longest side of its box. */
export function sizeOf(item: Shape | Solid): number {
  const { min, max } = item.bounds();
  return Math.max(...max.map((end, k) => end - (min[k] ?? end)));
}

function withAdvice(limit: HarmonetError, tried: number): HarmonetError {
  // Other limits, as on the length of a name, hold at any tolerance.
  if (!/tolerance|work|points/.test(limit.message)) return limit;
  const advice = `a --tolerance above ${tried.toPrecision(2)} may help`;
  return new HarmonetError("limit", `${limit.message}; ${advice}`, { span: limit.span });
}

/** Tries the default tolerance, and wider ones where that takes too much work. */
export function widening<T>({ size, within, source, byDefault }: Step<T>, messages: Messages): T {
  let measured: number | undefined;
  const ofSize = (share: number) => share * (measured ??= size());
  const first = unless("limit", byDefault ?? (() => within(ofSize(DEFAULT_SHARE))));
  if (first !== undefined) return first;
  const attempt = (share: number) => {
    const tolerance = ofSize(share);
    const shown = tolerance.toPrecision(2);
    messages.progress(`trying again, within ${shown}`);
    const result = within(tolerance);
    const message = `the default tolerance takes too much work, so it is ${shown} here: --tolerance sets another`;
    messages.note({ message, source });
    return result;
  };
  for (const share of WIDER_SHARES) {
    const result = unless("limit", () => attempt(share));
    if (result !== undefined) return result;
  }
  try {
    return attempt(WIDEST_SHARE);
  } catch (thrown) {
    throw thrown instanceof HarmonetError && thrown.code === "limit"
      ? withAdvice(thrown, ofSize(WIDEST_SHARE))
      : thrown;
  }
}

/** A formula that has no exact net, fitted within a share of its size. */
export function fitted(source: Source, options: DescribeOptions, messages: Messages): Shape {
  const within = (tolerance: number) => describe(source.text, { ...options, tolerance });
  // The roughest fit may shrink to a point, but then its deviation has the size.
  const rough = within(ANY_TOLERANCE);
  const size = sizeOf(within(SIZING_SHARE * Math.max(sizeOf(rough), rough.deviation) || ANY_TOLERANCE));
  return widening({ within, size: () => size, source }, messages);
}
