// Trunk runs this after each build, before it moves the site into place.
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { stop } from "./shell.mjs";
import { shrink } from "./shrink.mjs";

const staged = process.env.TRUNK_STAGING_DIR ?? stop("this is a step of `npm run build`");
for (const file of readdirSync(staged)) {
  if (file.endsWith(".wasm")) shrink(join(staged, file));
}
