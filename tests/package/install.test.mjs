// The package and the crate as their users get them, in folders outside the checkout.
import assert from "node:assert/strict";
import { cpSync, existsSync, mkdirSync, readFileSync, readdirSync, symlinkSync, writeFileSync } from "node:fs";
import { delimiter, join } from "node:path";
import { after, before, test } from "node:test";
import { pathToFileURL } from "node:url";
import { gzipSync } from "node:zlib";
import { PNG } from "pngjs";
import { createServer } from "vite";
import { cache } from "../../scripts/shell.mjs";
import { launchBrowser, root, run, scratchFolder, serve } from "../support.mjs";

const SOLID = /a solid of 25266\.19 mm³/;
const browser = await launchBrowser();
const app = project("app");
let tarball;

function project(name) {
  const folder = join(scratchFolder(), name);
  mkdirSync(folder);
  writeFileSync(join(folder, "package.json"), '{ "private": true, "type": "module" }');
  cpSync(join(root, "examples", "formula-to-step.mjs"), join(folder, "formula-to-step.mjs"));
  return folder;
}

function pathWithout(...parents) {
  const folders = process.env.PATH.split(delimiter);
  return folders.filter((folder) => !parents.some((parent) => folder.startsWith(parent))).join(delimiter);
}

/** The page's output, once it has any, and its picture. */
async function visit(address) {
  const page = await browser.newPage();
  const faults = [];
  page.on("pageerror", (error) => faults.push(error));
  await page.goto(address);
  const output = await page.textContent("output:not(:empty)").catch(() => assert.fail(String(faults)));
  const colours = new Set(new Uint32Array(PNG.sync.read(await page.screenshot()).data.buffer)).size;
  await page.close();
  return { output, colours };
}

before(() => {
  const [{ filename }] = JSON.parse(run("npm", ["pack", "--json", "--pack-destination", app]));
  tarball = join(app, filename);
  run("npm", ["install", "--offline", tarball], app);
  cpSync(join(root, "tests", "package", "consumer"), app, { recursive: true });
  for (const name of ["three", "@types"])
    symlinkSync(join(root, "node_modules", name), join(app, "node_modules", name));
});
after(() => browser.close());

function installedWasm() {
  const resolve = 'console.log(import.meta.resolve("harmonet/harmonet.wasm"))';
  return readFileSync(new URL(run("node", ["--input-type=module", "-e", resolve], app).trim()));
}

test("the wasm is at most 450 kB gzipped", () => {
  const size = gzipSync(installedWasm()).length;
  assert.ok(size <= 450_000, `${size} bytes`);
});

test("Node runs the very wasm that browsers get", async () => {
  const { base64 } = await import(pathToFileURL(join(app, "node_modules", "harmonet", "pkg", "wasm", "inline.js")));
  assert.ok(installedWasm().equals(Buffer.from(base64, "base64")));
});

test("the tarball has no dependency and no three-d", () => {
  const wasm = installedWasm();
  assert.ok(!wasm.includes("three-d") && !wasm.includes("three_d"));
  assert.equal(JSON.parse(readFileSync(join(app, "node_modules", "harmonet", "package.json"))).dependencies, undefined);
});

test("in Node it matches every net of the paper, and runs the example", () => {
  assert.equal(
    run("node", ["paper.mjs", pathToFileURL(join(root, "tests", "support.mjs")).href], app)
      .trim()
      .split("\n").length,
    15,
  );
  assert.match(run("node", ["formula-to-step.mjs"], app), SOLID);
  assert.match(readFileSync(join(app, "torus.step"), "utf8"), /MANIFOLD_SOLID_BREP/);
});

test("it runs in plain HTML and in a worker", async () => {
  cpSync(join(root, "examples", "plain", "index.html"), join(app, "plain.html"));
  const address = await serve(app);
  assert.equal((await visit(`${address}plain.html`)).output, "Length 9.688448");
  assert.equal((await visit(`${address}worker.html`)).output, "uninitialized uninitialized 6.283185");
});

test("it runs with three.js under Vite, in development and in a production build", async () => {
  cpSync(join(root, "examples", "vite"), app, { recursive: true });
  run("vite", ["build", "--base", "./"], app);
  const server = await createServer({ root: app, logLevel: "error", server: { host: "127.0.0.1" } });
  try {
    await server.listen();
    for (const address of [await serve(join(app, "dist")), server.resolvedUrls.local[0]]) {
      const { output, colours } = await visit(address);
      assert.ok(output === "Volume 39.478418" && colours > 1000, `${output}, ${colours} colours`);
    }
  } finally {
    await server.close();
  }
});

test("strict tsc, publint and Are The Types Wrong accept it", () => {
  const strict = ["--noEmit", "--strict", "--target", "es2022"];
  run("tsc", [...strict, "--module", "nodenext", "types.ts"], app);
  run("tsc", [...strict, "--module", "preserve", "--skipLibCheck", "types.ts", "main.ts"], app);
  run("publint", ["--strict", tarball]);
  run("attw", [tarball, "--profile", "esm-only", "--no-definitely-typed"]);
});

test("every code sample in the README and the docs runs", () => {
  const pages = [
    "README.md",
    ...readdirSync(join(root, "docs"))
      .filter((name) => name.endsWith(".md"))
      .map((name) => join("docs", name)),
  ];
  const runModule = (code) => {
    writeFileSync(join(app, "sample.mjs"), code);
    return run("node", ["sample.mjs"], app).trim();
  };
  const usingText = (call) => (code) =>
    runModule(`import * as harmonet from "harmonet"; harmonet.${call}(${JSON.stringify(code)});`);
  const offline = { npm_config_offline: "true" };
  const runners = {
    // What a comment says is printed must be printed.
    js: (code) => assert.equal(runModule(code), [...code.matchAll(/\/\/ → (.*)/g)].map((match) => match[1]).join("\n")),
    formula: usingText("describe"),
    json: usingText("Shape.fromJSON"),
    // The samples after these read them.
    vmec: (code) => writeFileSync(join(app, "input.ellipse"), code),
    coils: (code) => writeFileSync(join(app, "coils.dat"), code),
    // What follows a command is all that it prints, but for its progress on a slow machine.
    console(code) {
      for (const [, command, printed] of code.matchAll(/^\$ (.*)\n((?:[^$].*\n)*)/gm))
        assert.equal(run("sh", ["-c", `${command} 2>&1 || true`], app, offline).replace(/^\w.*…\n/gm, ""), printed);
    },
    python: (code) => run(process.env.HARMONET_PYTHON, ["-c", code], app, offline),
    // These run elsewhere: npm's scripts in tests/browser and as this very run, and Rust as a doctest.
    sh: (code) => /^(npm (start|test|pack) .*\n)+$/.test(code) || run("sh", ["-ec", code], app, offline),
    rust: (_, page) => assert.equal(page, "README.md"),
  };
  const samples = pages.flatMap((page) =>
    [...readFileSync(join(root, page), "utf8").matchAll(/^```(\w*)\n([^]*?)^```/gm)].map((match) => [
      page,
      ...match.slice(1),
    ]),
  );
  assert.ok(samples.length >= 8);
  for (const [page, language, code] of samples) runners[language](code, page);
});

/** A git repository of the checkout as it is now. */
function snapshot() {
  const repository = join(scratchFolder(), "harmonet");
  const files = run("git", ["ls-files", "-z", "--cached", "--others", "--exclude-standard"]).split("\0");
  for (const file of files.filter((file) => file && existsSync(join(root, file))))
    cpSync(join(root, file), join(repository, file));
  for (const args of [
    ["init"],
    ["add", "."],
    ["-c", "user.name=Test", "-c", "user.email=test@example.com", "commit", "-m", "Snapshot"],
  ])
    run("git", args, repository);
  return { repository, address: pathToFileURL(repository).href };
}

test("the package installs from a git URL, building only what it needs", () => {
  const { address } = snapshot();
  const [fromGit, tools] = [project("from-git"), scratchFolder()];
  const needed = readdirSync(cache).filter((name) => !/^(trunk|readers)/.test(name));
  for (const name of needed) symlinkSync(join(cache, name), join(tools, name));
  run("npm", ["install", `git+${address}`], fromGit, { HARMONET_CACHE: tools, PATH: pathWithout(cache, root) });
  assert.match(run("node", ["formula-to-step.mjs"], fromGit), SOLID);
  assert.deepEqual(readdirSync(tools), needed);
});

test("the crate is used from a git URL with no wasm in its tree, and packages", () => {
  const { repository, address } = snapshot();
  const crate = scratchFolder();
  cpSync(join(root, "examples", "torus.rs"), join(crate, "src", "main.rs"));
  writeFileSync(
    join(crate, "Cargo.toml"),
    `[package]\nname = "user"\nedition = "2021"\n[dependencies]\nharmonet = { git = "${address}" }\n`,
  );
  // The machine's own Rust, and not one that set-up brought for wasm: Debian's cargo cannot clone.
  const own = { PATH: pathWithout(cache) };
  assert.match(run("cargo", ["run", "--quiet"], crate, own), SOLID);
  assert.doesNotMatch(run("cargo", ["tree", "--target", "all"], crate, own), /wasm|js-sys|web-sys|three-d/);
  run("cargo", ["package", "--quiet"], repository, own);
});
