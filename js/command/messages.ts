// All that the command says.
import type { Event } from "./events.js";
import { EXIT_CODES, type Failure, type Remark } from "./failure.js";
import { placeOf, pointedAt, printable } from "./pointing.js";

function asData(remark: Remark): object {
  return { message: remark.message, source: remark.source?.label, ...placeOf(remark) };
}

export class Messages {
  isQuiet = false;
  readonly isJson: boolean;
  readonly #notes: Remark[] = [];

  constructor(
    private readonly send: (event: Event) => void,
    args: string[],
  ) {
    // Looked for by itself, so that even a mistake in the flags is reported as JSON.
    this.isJson = args.includes("--json");
  }

  /** Names the step that is about to start. */
  progress(step: string, index = 0, count = 1): void {
    const text = printable(count > 1 ? `${step} (${index + 1} of ${count})…` : `${step}…`);
    if (!this.isQuiet) this.send({ kind: "step", text });
  }

  endProgress(): void {
    this.send({ kind: "step" });
  }

  say(text: string): void {
    if (!this.isQuiet) this.send({ kind: "line", text: printable(text) });
  }

  note(note: Remark): void {
    this.#notes.push(note);
    this.say(pointedAt("note", note));
  }

  print(content: string | Uint8Array): void {
    this.send({ kind: "output", content });
  }

  printJson(fields: object): void {
    this.print(`${JSON.stringify({ ...fields, notes: this.#notes.map(asData) }, null, 2)}\n`);
  }

  fail(failure: Failure): void {
    const { code, largestValue } = failure;
    this.send({ kind: "failure", exitCode: EXIT_CODES[code] });
    this.send({ kind: "line", text: pointedAt("error", failure) });
    if (this.isJson) this.printJson({ error: { code, ...asData(failure), largestValue } });
  }
}
