// Checks that no files under src/ import each other, and that folders import only what is below them.
// It reads paths, so it does not see a method that another file adds to a type.
import { readFileSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { root, stop } from "./shell.mjs";

/** What each folder or loose file may import, and with that all that those may. */
const BELOW = /** @type {Record<string, string[]>} */ ({
  cut: [],
  span: ["cut"],
  encoding: [],
  error: ["span", "decimal"],
  limits: ["error"],
  collect: [],
  order: ["collect"],
  vector: ["order"],
  decimal: ["cut"],
  basis: ["limits", "order", "vector"],
  shape: ["basis"],
  fit: ["shape"],
  mesh: ["shape"],
  measure: ["shape"],
  expression: ["basis"],
  read: ["expression", "encoding"],
  describe: ["expression", "fit", "mesh", "measure"],
  examples: [],
  formula: ["read", "describe", "examples"],
  construct: ["fit", "mesh", "measure"],
  export: ["describe", "construct", "encoding"],
  js: ["export", "formula"],
});

/** @type {(layer: string, other: string) => boolean} */
const mayImport = (layer, other) => layer === other || (BELOW[layer] ?? []).some((next) => mayImport(next, other));

/** Comments, literals and visibilities: what may look like a path and import nothing. */
const NO_IMPORT = /pub\(in [^)]*\)|\/\/.*|r(#*)"[^]*?"\1|"(?:\\[^]|[^"\\])*"|'(?:\\.|[^'\\])'/g;
const USE = /\buse\s+([^;]+);/g;

/**
 * The paths in a `use` tree, with their braces multiplied out.
 * @param {string} tree
 * @returns {string[]}
 */
function flatten(tree) {
  const inner = /([\w:]*)\{([^{}]*)\}/;
  /** @type {(all: string, prefix: string, list: string) => string} */
  const spread = (_, prefix, list) => list.replace(/[^,\s][^,]*/g, (item) => prefix + item);
  return inner.test(tree) ? flatten(tree.replace(inner, spread)) : (tree.match(/[^,\s][^,]*/g) ?? []);
}

/** @type {Map<string, { file: string, imports: Map<string, string[]>, paths: string[][] }>} by path from `crate` */
const modules = new Map();
const source = process.argv[2] ?? join(root, "src");
for (const file of readdirSync(source, { recursive: true, encoding: "utf8" }).filter((file) => file.endsWith(".rs"))) {
  const name = ["crate", ...file.replace(/(^lib|[\\/]mod)?\.rs$/, "").split(/[\\/]/)].filter(Boolean).join("::");
  // A file's tests come last, and may use anything.
  const [code = ""] = readFileSync(join(source, file), "utf8").replace(NO_IMPORT, "").split("#[cfg(test)]");
  const imports = new Map();
  for (const item of [...code.matchAll(USE)].flatMap(([, tree = ""]) => flatten(tree))) {
    const [path = "", alias] = item.trim().split(/\s+as\s+/);
    const segments = path.replace(/::self$/, "").split("::");
    imports.set(alias ?? (path.endsWith("*") ? path : segments.at(-1)), segments);
  }
  const inline = (code.replace(USE, "").match(/\w+(::\w+)+/g) ?? []).map((path) => path.split("::"));
  modules.set(name, { file, imports, paths: [...imports.values(), ...inline] });
}

/**
 * The module that defines what a path names, seen from a module. For another crate's, that module itself.
 * @param {string} module
 * @param {string[]} path
 * @returns {string}
 */
function resolve(module, [first, ...rest]) {
  if (first === undefined) return module;
  if (first === "crate" || first === "self") return resolve(first === "crate" ? first : module, rest);
  if (first === "super") return resolve(module.replace(/::\w+$/, ""), rest);
  if (modules.has(`${module}::${first}`)) return resolve(`${module}::${first}`, rest);
  const imported = modules.get(module)?.imports.get(first);
  return imported && imported[0] !== first ? resolve(module, [...imported, ...rest]) : module;
}

const graph = new Map(
  [...modules].map(([name, { paths }]) => [name, new Set(paths.map((path) => resolve(name, path)))]),
);
/** @param {string} module */
const fileOf = (module) => modules.get(module)?.file;
const faults = [];

for (const [name, targets] of graph) {
  const layer = name.split("::")[1];
  if (layer === undefined) continue;
  if (!(layer in BELOW)) faults.push(`${fileOf(name)} has no layer in scripts/layers.mjs`);
  for (const target of targets) {
    if (!mayImport(layer, target.split("::")[1] ?? "")) faults.push(`${fileOf(name)} may not import ${fileOf(target)}`);
  }
}

const visited = new Set();
/** @type {(name: string, trail: string[]) => void} */
function findCycles(name, trail) {
  if (trail.includes(name)) faults.push([...trail.slice(trail.indexOf(name)), name].map(fileOf).join(" imports "));
  if (visited.has(name)) return;
  visited.add(name);
  for (const target of graph.get(name) ?? []) if (target !== name) findCycles(target, [...trail, name]);
}
for (const name of graph.keys()) findCycles(name, []);

if (faults.length > 0) stop(`imports must run one way:\n  ${faults.join("\n  ")}`);
