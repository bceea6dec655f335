// What passes between the thread that works and the one that has the terminal.
import type { Cause } from "./failure.js";

export interface Start {
  args: string[];
  /** Whether standard input is a keyboard. */
  isAtATerminal: boolean;
}

export type Event =
  /** The step that starts now. With no text, the last one is over. */
  | { kind: "step"; text?: string }
  /** For standard error. */
  | { kind: "line"; text: string }
  /** Is answered with a `StandardInput`. */
  | { kind: "input" }
  | { kind: "output"; content: string | Uint8Array }
  | { kind: "failure"; exitCode: number };

export type StandardInput = { bytes: Uint8Array } | { code: Cause; message: string };
