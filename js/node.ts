// Node's entry point, which loads the wasm by itself.
import { readFileSync } from "node:fs";
import { initFromBytes } from "./runtime.js";

initFromBytes(readFileSync(new URL("./wasm/harmonet_bg.wasm", import.meta.url)));

export * from "./index.js";
export { default } from "./index.js";
