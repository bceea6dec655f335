// From a word of the command line to the formulas that it stands for.
import { createReadStream, existsSync } from "node:fs";
import { type Note, Shape, readFormula, readFormulas } from "../node.js";
import { Failure, type Source, about, fileFailure, unless } from "./failure.js";

/** The limit on a shape's JSON, which is the largest file that is read. A stream may have no end. */
const MOST_BYTES = 500e6;

export interface Input {
  name: string;
  source: Source;
  notes: Note[];
  /** From a shape's JSON, which has no formula. */
  stored?: Shape;
}

async function bytesOf(path: string, label: string): Promise<Buffer> {
  const chunks: Buffer[] = [];
  let length = 0;
  try {
    for await (const chunk of (path === "-" ? process.stdin : createReadStream(path)) as AsyncIterable<Buffer>) {
      if ((length += chunk.length) > MOST_BYTES) break;
      chunks.push(chunk);
    }
  } catch (thrown) {
    throw fileFailure(`read ${label}`, thrown);
  }
  if (length > MOST_BYTES) throw new Failure("limit", `${label} is larger than the limit of 500 MB`);
  return Buffer.concat(chunks);
}

/** A mistyped name should be reported as a missing file, and not as a formula that makes no sense. */
function isFile(word: string): boolean {
  if (word === "-" || existsSync(word)) return true;
  const looksLikeName = /^[^=({[,;^]+$|\.[a-z][\w]*$/i.test(word);
  return looksLikeName && !unless("syntax", () => readFormula(word));
}

/** @param role What messages call a formula that is given in place. */
export async function readInputs(word: string, role: string): Promise<Input[]> {
  if (!isFile(word)) return [{ name: role, source: { label: role, text: word }, notes: [] }];
  const label = word === "-" ? "standard input" : word;
  const [bytes, file] = [await bytesOf(word, label), { label, text: "" }];
  if (/\.json$/i.test(word) || bytes.includes('"harmonet-shape"'))
    return [{ name: "shape", source: file, notes: [], stored: about(file, () => Shape.fromJSON(bytes)) }];
  return about(file, () => readFormulas(bytes)).map(({ name, formula, notes }) => ({
    name,
    // The lines of a sum that was written out are not those of the file.
    source: { label: name === "formula" ? label : `${label} (${name})`, text: formula },
    notes,
  }));
}
