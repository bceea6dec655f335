// The build adds locals to the wasm's functions, and each takes room on the engine's stack.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { test } from "node:test";

/** In kB: somewhat less than a worker has in Chromium. */
const STACK = 440;

test("the deepest formula is described on a small stack, before any code is optimized", () => {
  const program = `
    import { describe } from ${JSON.stringify(new URL("../../pkg/node.js", import.meta.url).href)};
    const nested = "abs(".repeat(198) + "t" + ")".repeat(198);
    console.log(describe("x = t; y = " + nested + "; t in [1, 3]").pointAt(3).join());`;
  const flags = [`--stack-size=${STACK}`, "--no-wasm-tier-up", "--no-wasm-dynamic-tiering", "--input-type=module"];
  assert.equal(execFileSync(process.execPath, [...flags, "--eval", program], { encoding: "utf8" }), "3,3\n");
});
