#!/usr/bin/env node
// The `harmonet` command. The work has a thread of its own, so that this one can show progress during a long call.
import { Worker } from "node:worker_threads";
import { bytesOf } from "./bytes.js";
import { Display } from "./display.js";
import type { Event, Start, StandardInput } from "./events.js";
import { Failure, bug, fileFailure } from "./failure.js";
import { Messages } from "./messages.js";

const start: Start = { args: process.argv.slice(2), isAtATerminal: process.stdin.isTTY };
const worker = new Worker(new URL("./work.js", import.meta.url), { workerData: start });
const display = new Display(process.stderr);
const messages = new Messages(handle, start.args);

async function standardInput(): Promise<StandardInput> {
  try {
    return { bytes: await bytesOf(process.stdin, "standard input") };
  } catch (thrown) {
    const { code, message } = thrown as Failure;
    return { code, message };
  }
}

function handle(event: Event): void {
  if (event.kind === "step") return display.step(event.text);
  if (event.kind === "line") return display.line(event.text);
  display.step(undefined);
  if (event.kind === "input") void standardInput().then((input) => worker.postMessage(input));
  else if (event.kind === "output") process.stdout.write(event.content);
  else process.exitCode = event.exitCode;
}

worker.on("message", handle);
worker.on("exit", () => display.step(undefined));
worker.on("error", (error: NodeJS.ErrnoException) =>
  messages.fail(error.code === "ERR_WORKER_OUT_OF_MEMORY" ? new Failure("limit", "memory ran out") : bug(error)),
);
process.stdout.on("error", (error: NodeJS.ErrnoException) => {
  // A reader such as `head` may leave early.
  if (error.code !== "EPIPE") new Messages(handle, []).fail(fileFailure("write to standard output", error));
});
