import type { Example } from "./types.js";
import { written } from "./wasm/examples.js";

/** The paper's fifteen examples, and then whole shapes. They are there before `init()`. */
export const examples: readonly Example[] = Object.freeze(written.map((example) => Object.freeze(example)));
