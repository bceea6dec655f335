// The package's errors, as failures of the command.
import { HarmonetError } from "../node.js";
import { type Cause, Failure, type Source, bug } from "./failure.js";

/** The package's messages name its options. */
function withFlags(message: string): string {
  return message
    .replace("Give a tolerance to get", "Leave out --exact to get")
    .replace("the option tolerance", "--tolerance")
    .replace("maxDegree", "--max-degree");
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
