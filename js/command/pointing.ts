// A remark as text, with the line that it is about and a mark under its place.
import type { Remark } from "./failure.js";

/** Of a long line, this many characters are shown before the place, and at most twice as many in all. */
const CONTEXT = 36;

/** A file's control characters would command the terminal. */
export function printable(text: string): string {
  return text.replace(/[^\P{Cc}\n]/gu, " ");
}

/** Both count from 1, and the column in characters. */
export function placeOf({ source, span }: Remark): { line: number; column: number } | undefined {
  const lines = source && span && source.text.slice(0, span[0]).split("\n");
  return lines && { line: lines.length, column: [...(lines.at(-1) ?? "")].length + 1 };
}

export function pointedAt(kind: string, remark: Remark): string {
  const [{ message, source, span }, place] = [remark, placeOf(remark)];
  if (!source) return printable(`harmonet: ${kind}: ${message}`);
  if (!span || !place) return printable(`${source.label}: ${kind}: ${message}`);
  const line = [...(source.text.split("\n")[place.line - 1] ?? "")];
  const first = line.length > 2 * CONTEXT ? Math.max(0, place.column - 1 - CONTEXT) : 0;
  const [shown, before] = [line.slice(first, first + 2 * CONTEXT), place.column - 1 - first];
  const width = Math.max(1, Math.min([...source.text.slice(...span)].length, shown.length - before));
  return printable(
    [
      `${source.label}:${place.line}:${place.column}: ${kind}: ${message}`,
      `${first > 0 ? " …" : "  "}${shown.join("")}${first + shown.length < line.length ? "…" : ""}`,
      `  ${" ".repeat(before)}${"^".repeat(width)}`,
    ].join("\n"),
  );
}
