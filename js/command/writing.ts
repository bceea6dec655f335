// Writing a file so that it is either whole or as it was.
import { randomUUID } from "node:crypto";
import { accessSync, chmodSync, constants, realpathSync, renameSync, rmSync, statSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { fileFailure } from "./failure.js";

function replace(path: string, bytes: Uint8Array, mode?: number): void {
  // Beside it, since only within one file system is a rename a single step.
  const draft = join(dirname(path), `.harmonet-${randomUUID()}`);
  try {
    writeFileSync(draft, bytes, { flag: "wx" });
    if (mode !== undefined) chmodSync(draft, mode);
    renameSync(draft, path);
  } finally {
    rmSync(draft, { force: true });
  }
}

export function writeWhole(path: string, bytes: Uint8Array): void {
  try {
    const old = statSync(path, { throwIfNoEntry: false });
    if (!old) return replace(path, bytes);
    // A pipe or a device must stay what it is.
    if (!old.isFile()) return writeFileSync(path, bytes);
    accessSync(path, constants.W_OK);
    replace(realpathSync(path), bytes, old.mode);
  } catch (thrown) {
    throw fileFailure(`write ${path}`, thrown);
  }
}
