// Node's entry point, which loads the wasm by itself. It reads no file, since a bundler would leave that behind.
import { initFromBytes } from "./runtime.js";
import { base64 } from "./wasm/inline.js";

initFromBytes(Buffer.from(base64, "base64"));

export * from "./index.js";
export { default } from "./index.js";
