// From a word of the command line to the formulas that it stands for.
import { createReadStream, existsSync } from "node:fs";
import { parentPort } from "node:worker_threads";
import { type DescribeOptions, type Note, Shape, readFormula, readFormulas } from "../node.js";
import { bytesOf } from "./bytes.js";
import type { Event, StandardInput } from "./events.js";
import { Failure, type Source } from "./failure.js";
import { about, unless } from "./refusals.js";

export interface Input {
  name: string;
  source: Source;
  notes: Note[];
  /** From a shape's JSON, which has no formula. */
  stored?: Shape;
  /** Its text is a series that was written out. */
  isFourier?: boolean;
}

/** Only the main thread can read it. */
async function standardInput(): Promise<Buffer> {
  const input = await new Promise<StandardInput>((resolve) => {
    parentPort?.once("message", resolve).postMessage({ kind: "input" } satisfies Event);
  });
  if ("code" in input) throw new Failure(input.code, input.message);
  return Buffer.from(input.bytes);
}

/** A mistyped name should be reported as a missing file, and not as a formula that makes no sense. */
function isFile(word: string): boolean {
  if (word === "-" || existsSync(word)) return true;
  const looksLikeName = /^[^=({[,;^]+$|\.[a-z][\w]*$/i.test(word);
  return looksLikeName && !unless("syntax", () => readFormula(word));
}

/** @param role What messages call a formula that is given in place. */
export async function readInputs(word: string, role: string, angles: DescribeOptions["angles"]): Promise<Input[]> {
  if (!isFile(word)) return [{ name: role, source: { label: role, text: word }, notes: [] }];
  const label = word === "-" ? "standard input" : word;
  const bytes = await (word === "-" ? standardInput() : bytesOf(createReadStream(word), label));
  const file = { label, text: "" };
  if (/\.json$/i.test(word) || bytes.includes('"harmonet-shape"'))
    return [{ name: "shape", source: file, notes: [], stored: about(file, () => Shape.fromJSON(bytes)) }];
  return about(file, () => readFormulas(bytes)).map(({ name, formula, notes }) => {
    if (name === "formula") return { name, source: { label, text: formula }, notes };
    const text = angles === "degrees" ? formula.replaceAll("in [0, 2pi]", "in [0, 360]") : formula;
    // The lines of a sum that was written out are not those of the file.
    return { name, source: { label: `${label} (${name})`, text }, notes, isFourier: true };
  });
}
