// One run of the command, in a thread of its own. It uses only the package's public API.
import { readFileSync } from "node:fs";
import { parentPort, workerData } from "node:worker_threads";
import type { Start } from "./events.js";
import { exported } from "./exporting.js";
import { misuse, readFlags } from "./flags.js";
import { HELP } from "./help.js";
import { type Made, Maker } from "./making.js";
import { Messages } from "./messages.js";
import { failureOf } from "./refusals.js";
import { accuracy, asText, entries } from "./report.js";
import { type Output, notesOnFlags, requestOf } from "./request.js";
import { writeWhole } from "./writing.js";

const { args, isAtATerminal } = workerData as Start;
const messages = new Messages((event) => parentPort?.postMessage(event), args);

function version(): string {
  const manifest = readFileSync(new URL("../../package.json", import.meta.url), "utf8");
  return (JSON.parse(manifest) as { version: string }).version;
}

function save(made: Made[], output: Output, tolerance?: number): object {
  const [{ path, format }, items] = [output, made.flatMap((own) => own.results)];
  messages.progress(`writing the ${format.toUpperCase()} file`);
  const file = exported(items, output, tolerance, messages);
  if (path === "-") messages.print(file.bytes);
  else writeWhole(path, file.bytes);
  messages.endProgress();
  const worst = Math.max(...made.map((own) => own.shape.deviation));
  if (worst > 0) messages.say(`the formula's net is ${accuracy(worst)}`);
  messages.say(`${path === "-" ? "standard output" : path}: ${file.accuracy}`);
  return { path, format, bytes: file.bytes.length, accuracy: file.accuracy, deviation: file.deviation };
}

async function run(): Promise<void> {
  const { flags, inputs } = readFlags(args);
  if (flags.help) return messages.print(HELP);
  if (flags.version) return messages.print(`${version()}\n`);
  if (inputs.length === 0 && isAtATerminal) misuse("give a formula or a file: --help shows how");
  messages.isQuiet = flags.quiet ?? false;
  const request = requestOf(flags, inputs);
  for (const message of notesOnFlags(flags, request.output)) messages.note({ message });
  const made = await new Maker(request, messages).make();
  // The file comes last, so that nothing can fail once it is replaced.
  const shapes = messages.isJson || !request.output ? entries(made, messages) : [];
  const output = request.output && save(made, request.output, request.tolerance);
  if (messages.isJson) messages.printJson({ shapes, output });
  else if (!output) messages.print(asText(shapes));
}

try {
  await run();
} catch (thrown) {
  messages.fail(failureOf(thrown));
}
