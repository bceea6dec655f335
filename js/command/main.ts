#!/usr/bin/env node
// The `harmonet` command. It uses only the package's public API.
import { readFileSync } from "node:fs";
import { exported } from "./exporting.js";
import { EXIT_CODES, failureOf, fileFailure } from "./failure.js";
import { misuse, readFlags } from "./flags.js";
import { HELP } from "./help.js";
import { type Made, Maker } from "./making.js";
import { Messages } from "./messages.js";
import { accuracy, asText, entries, remarkAsData } from "./report.js";
import { type Output, requestOf } from "./request.js";
import { writeWhole } from "./writing.js";

const args = process.argv.slice(2);
// Looked for by itself, so that even a mistake in the flags is reported as JSON.
const isJson = args.includes("--json");
let messages = new Messages(process.stderr, false);

function print(content: string | Uint8Array): void {
  messages.endProgress();
  process.stdout.write(content);
}

function printJson(fields: object): void {
  print(`${JSON.stringify({ ...fields, notes: messages.notes.map(remarkAsData) }, null, 2)}\n`);
}

function version(): string {
  const manifest = readFileSync(new URL("../../package.json", import.meta.url), "utf8");
  return (JSON.parse(manifest) as { version: string }).version;
}

function save(made: Made[], output: Output, tolerance?: number): object {
  const [{ path, format }, items] = [output, made.flatMap((own) => own.results)];
  messages.progress(`writing the ${format.toUpperCase()} file`);
  const file = exported(items, output, tolerance, messages);
  if (path === "-") print(file.bytes);
  else writeWhole(path, file.bytes);
  const worst = Math.max(...made.map((own) => own.shape.deviation));
  if (worst > 0) messages.say(`the formula's net is ${accuracy(worst)}`);
  messages.say(`${path === "-" ? "standard output" : path}: ${file.accuracy}`);
  return { path, format, bytes: file.bytes.length, accuracy: file.accuracy };
}

async function run(): Promise<void> {
  const { flags, inputs } = readFlags(args);
  if (flags.help) return print(HELP);
  if (flags.version) return print(`${version()}\n`);
  if (inputs.length === 0 && process.stdin.isTTY) misuse("give a formula or a file: --help shows how");
  messages = new Messages(process.stderr, flags.quiet ?? false);
  const request = requestOf(flags, inputs);
  const made = await new Maker(request, messages).make();
  // The file comes last, so that nothing can fail once it is replaced.
  const shapes = isJson || !request.output ? entries(made, messages) : [];
  const output = request.output && save(made, request.output, request.tolerance);
  if (isJson) printJson({ shapes, output });
  else if (!output) print(asText(shapes));
}

process.stdout.on("error", (error: NodeJS.ErrnoException) => {
  // A reader such as `head` may leave early.
  if (error.code === "EPIPE") return;
  messages.error(fileFailure("write to standard output", error));
  process.exitCode = EXIT_CODES.file;
});

try {
  await run();
} catch (thrown) {
  const failure = failureOf(thrown);
  messages.error(failure);
  if (isJson)
    printJson({ error: { code: failure.code, ...remarkAsData(failure), largestValue: failure.largestValue } });
  process.exitCode = EXIT_CODES[failure.code];
}
