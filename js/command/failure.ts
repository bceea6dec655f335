import { getSystemErrorMap } from "node:util";
import type { HarmonetError } from "../node.js";

export type Cause = HarmonetError["code"] | "file";

/** Scripts go by these, so a released one keeps its number. */
export const EXIT_CODES: Record<Cause, number> = {
  internal: 1,
  uninitialized: 1,
  argument: 2,
  file: 3,
  syntax: 4,
  format: 5,
  "not-exact": 6,
  pole: 7,
  domain: 8,
  limit: 9,
};

/** A formula's text, and what to call it in a message. */
export interface Source {
  label: string;
  text: string;
}

/** What there is to say, and about which part of which text. */
export interface Remark {
  message: string;
  source?: Source;
  span?: [number, number];
}

export class Failure extends Error implements Remark {
  constructor(
    readonly code: Cause,
    message: string,
    readonly source?: Source,
    readonly span?: [number, number],
    readonly largestValue?: number,
  ) {
    super(message);
  }
}

export function bug(thrown: unknown): Failure {
  return new Failure("internal", `this is a bug in Harmonet: ${thrown instanceof Error ? thrown.stack : thrown}`);
}

export function fileFailure(doing: string, thrown: unknown): Failure {
  const { errno, message } = thrown as NodeJS.ErrnoException;
  return new Failure("file", `cannot ${doing}: ${getSystemErrorMap().get(errno ?? 0)?.[1] ?? message}`);
}
