// All that goes to standard error.
import type { Remark } from "./failure.js";
import { pointedAt, printable } from "./pointing.js";

/** In a log, progress takes a line each time, so it waits until the work has proved long. */
const LOG_INTERVAL_MS = 1000;
const ERASE_LINE = "\r\x1b[K";

export class Messages {
  readonly notes: Remark[] = [];
  #lastLogged: number;
  #showsProgress = false;

  constructor(
    private readonly stream: { isTTY?: boolean; write(text: string): unknown },
    private readonly isQuiet: boolean,
    private readonly now: () => number = Date.now,
  ) {
    this.#lastLogged = now();
  }

  /** Names the step that is about to start. Nothing can be shown while it runs. */
  progress(step: string, index = 0, count = 1): void {
    if (this.isQuiet) return;
    const text = printable(count > 1 ? `${step} (${index + 1} of ${count})…` : `${step}…`);
    if (this.stream.isTTY) {
      this.stream.write(ERASE_LINE + text);
      this.#showsProgress = true;
    } else if (this.now() - this.#lastLogged >= LOG_INTERVAL_MS) {
      this.say(text);
      this.#lastLogged = this.now();
    }
  }

  endProgress(): void {
    if (this.#showsProgress) this.stream.write(ERASE_LINE);
    this.#showsProgress = false;
  }

  say(text: string): void {
    this.endProgress();
    if (!this.isQuiet) this.stream.write(`${printable(text)}\n`);
  }

  note(note: Remark): void {
    this.notes.push(note);
    this.say(pointedAt("note", note));
  }

  error(error: Remark): void {
    this.endProgress();
    this.stream.write(`${pointedAt("error", error)}\n`);
  }
}
