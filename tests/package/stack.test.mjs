// The build adds locals to the wasm's functions, and each takes room on the engine's stack.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { test } from "node:test";

/** In kB: somewhat less than a worker has in Chromium. */
const STACK = 440;

test("the deepest formula is read on a small stack, before any code is optimized", () => {
  const program = `
    import { readFormula } from ${JSON.stringify(new URL("../../pkg/node.js", import.meta.url).href)};
    const nested = "sin(".repeat(198) + "t" + ")".repeat(198);
    console.log(String(readFormula("x = t; y = " + nested).text.match(/sin/g).length));`;
  const flags = [`--stack-size=${STACK}`, "--no-wasm-tier-up", "--no-wasm-dynamic-tiering", "--input-type=module"];
  assert.equal(execFileSync(process.execPath, [...flags, "--eval", program], { encoding: "utf8" }), "198\n");
});
