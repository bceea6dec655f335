import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { readFile } from "node:fs/promises";
import { createServer } from "node:http";
import { tmpdir } from "node:os";
import { extname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { chromium } from "playwright-core";

export const root = fileURLToPath(new URL("..", import.meta.url));
export const readData = (name) => readFileSync(join(root, "tests", "data", name), "utf8");

export const distance = (a, b) => Math.hypot(...Array.from(a, (x, k) => x - (b[k] ?? 0)));

/** Relative to the larger of 1 and the expected value's largest coordinate. */
export function assertNear(found, expected, tolerance, context = "") {
  const limit = tolerance * Math.max(1, ...Array.from(expected, Math.abs));
  const isNear = found.length === expected.length && expected.every((x, k) => Math.abs(x - found[k]) <= limit);
  assert.ok(isNear, `${context}: ${[...found]} is not ${[...expected]}`);
}

/** A folder outside the checkout, removed when the process ends. */
export function scratchFolder() {
  const folder = mkdtempSync(join(tmpdir(), "harmonet-"));
  process.on("exit", () => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

/** Runs a program as a user would: without what npm and the test runner put in the environment. */
export function run(program, args, cwd = root, env = {}) {
  const own = Object.entries(process.env).filter(
    ([name]) => !/^(npm_(package|lifecycle|command|config_local)|NODE_TEST)/.test(name),
  );
  return execFileSync(program, args, {
    cwd,
    env: { ...Object.fromEntries(own), ...env },
    encoding: "utf8",
    stdio: "pipe",
    maxBuffer: 1 << 28,
  });
}

let readersFolder;

/** What a script in `tests/readers/` makes of these files. */
export function readBack(format, texts, flags = [], script = `read_${format}.py`) {
  const folder = (readersFolder ??= scratchFolder());
  const files = texts.map((text, i) => {
    writeFileSync(join(folder, `${i}.${format}`), text);
    return join(folder, `${i}.${format}`);
  });
  const printed = run(process.env.HARMONET_PYTHON, [join(root, "tests", "readers", script), ...flags, ...files]);
  assert.doesNotMatch(printed, /ERR|Fail/);
  return JSON.parse(printed.trim().split("\n").at(-1));
}

/** A paper example's formula, evaluated by JavaScript alone. */
function plain({ coordinates, denominator = "1", domain }) {
  const body = `const { sin, cos, sinh, cosh, sqrt, PI: pi } = Math; return [${coordinates}].map((x) => x / (${denominator}));`;
  return new Function(...Object.keys(domain), body);
}

/** Harmonet only suggests the parameters. The distance is to the formula itself. */
function distanceToFormula(shape, formula, point) {
  const target = point.slice(0, shape.dimension);
  if (shape.axes.length < 3) return distance(point, formula(...shape.closestPoint(target).at));
  const onSide = ({ breaks }, axis) =>
    [breaks[0], breaks.at(-1)].map((end) =>
      distance(point, formula(...shape.slice(axis, end).closestPoint(target).at.toSpliced(axis, 0, end))),
    );
  return Math.min(...shape.axes.flatMap(onSide));
}

export function assertOnFormula({ name, formula, shape }, points) {
  const { min, max } = shape.bounds();
  const evaluate = plain(formula);
  const worst = Math.max(...points.map((point) => distanceToFormula(shape, evaluate, point)));
  assert.ok(points.length > 0 && worst <= 1e-9 * distance(min, max), `${name}: ${worst}`);
}

const TYPES = {
  ".html": "text/html",
  ".js": "text/javascript",
  ".css": "text/css",
  ".wasm": "application/wasm",
  ".webp": "image/webp",
  ".svg": "image/svg+xml",
};

/** Serves a folder on this machine, below a path of its own. */
export async function serve(folder, base = "/some/where/") {
  const server = createServer(async (request, response) => {
    const { pathname } = new URL(request.url, "http://localhost");
    const file = join(folder, pathname.slice(base.length), pathname.endsWith("/") ? "index.html" : "");
    const body = pathname.startsWith(base) && (await readFile(file).catch(() => undefined));
    response.writeHead(body ? 200 : 404, { "content-type": TYPES[extname(file)] ?? "text/plain" }).end(body || "");
  });
  await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve));
  server.unref();
  return `http://127.0.0.1:${server.address().port}${base}`;
}

export function launchBrowser() {
  const quiet = [
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
    "--disable-quic",
    "--no-first-run",
  ];
  return chromium.launch({
    executablePath: process.env.CHROMIUM,
    args: [...quiet, "--enable-unsafe-swiftshader", "--use-angle=swiftshader"],
  });
}
