// The package's errors, as failures of the command.
import { HarmonetError } from "../node.js";
import { type Cause, Failure, type Source, bug } from "./failure.js";

/** The package's messages give advice in its own calls and options. */
const REWORDINGS: [string | RegExp, string][] = [
  ["Give a tolerance to get", "Leave out --exact to get"],
  ["the option tolerance", "--tolerance"],
  ["maxDegree", "--max-degree"],
  [/project (it|this one|the shape) with transform first/, "leave a coordinate out of its formula"],
  ["export each by itself", "choose a coil with --only, or take another format"],
  ["leave it out for a whole turn", "write degrees as 90deg, or leave it out for a whole turn"],
  [/this is not a Harmonet shape.*/, "$&. Other JSON, as that of VMEC++, is not read"],
];

function withFlags(message: string): string {
  return REWORDINGS.reduce((text, [from, to]) => text.replace(from, to), message);
}

export function failureOf(thrown: unknown, source?: Source): Failure {
  if (thrown instanceof Failure) return thrown;
  if (thrown instanceof HarmonetError)
    return new Failure(thrown.code, withFlags(thrown.message), source, thrown.span, thrown.largestValue);
  return bug(thrown);
}

/** Runs a call whose errors are about this text. */
export function about<T>(source: Source, call: () => T): T {
  try {
    return call();
  } catch (thrown) {
    throw failureOf(thrown, source);
  }
}

/** Undefined where the package refuses for this cause. */
export function unless<T>(code: Cause, call: () => T): T | undefined {
  try {
    return call();
  } catch (thrown) {
    if (thrown instanceof HarmonetError && thrown.code === code) return undefined;
    throw thrown;
  }
}
