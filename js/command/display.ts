// Standard error: lines that stay, and the step that is under way.

const TICK_MS = 1000;
const ERASE_LINE = "\r\x1b[K";

export class Display {
  #step?: string;
  /** What stands in a terminal's last line, or was logged last. */
  #shown?: string;
  #seconds = 0;
  #timer?: NodeJS.Timeout;

  constructor(private readonly stream: { isTTY?: boolean; write(text: string): unknown }) {}

  /** A terminal shows it at once. In a log it takes a line, so it waits until the work has proved long. */
  step(text: string | undefined): void {
    this.#step = text;
    if (text === undefined) {
      clearInterval(this.#timer);
      this.#timer = undefined;
    } else {
      this.#timer ??= setInterval(() => this.#tick(), TICK_MS);
    }
    this.#redraw();
  }

  line(text: string): void {
    this.#erase();
    this.stream.write(`${text}\n`);
    this.#redraw();
  }

  #tick(): void {
    this.#seconds += TICK_MS / 1000;
    if (this.stream.isTTY) return this.#redraw();
    if (this.#shown !== this.#step) this.stream.write(`${(this.#shown = this.#step)}\n`);
  }

  #erase(): void {
    if (!this.stream.isTTY || this.#shown === undefined) return;
    this.stream.write(ERASE_LINE);
    this.#shown = undefined;
  }

  #redraw(): void {
    this.#erase();
    if (!this.stream.isTTY || this.#step === undefined) return;
    this.#shown = this.#seconds > 0 ? `${this.#step} ${this.#seconds} s` : this.#step;
    this.stream.write(this.#shown);
  }
}
