import { join } from "node:path";
import { run } from "../support.mjs";

/** Packs the package as it is built, and installs that in a project outside the checkout. */
export function installTarball(project) {
  const [{ filename }] = JSON.parse(run("npm", ["pack", "--ignore-scripts", "--json", "--pack-destination", project]));
  run("npm", ["install", "--offline", "--no-audit", join(project, filename)], project);
}
