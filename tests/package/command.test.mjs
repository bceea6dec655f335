// The `harmonet` command, from the packed tarball.
import assert from "node:assert/strict";
import { spawn, spawnSync } from "node:child_process";
import { lstatSync, readFileSync, readdirSync, statSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { before, test } from "node:test";
import { Display } from "../../pkg/command/display.js";
import { widening } from "../../pkg/command/fitting.js";
import { Messages } from "../../pkg/command/messages.js";
import { HarmonetError } from "../../pkg/node.js";
import { assertNear, readBack, run, scratchFolder } from "../support.mjs";
import { installTarball } from "./installed.mjs";

const { PI, hypot, sin, cos } = Math;
const CIRCLE = "(cos t, sin t)";
const app = scratchFolder();
const COMMAND = join(app, "node_modules", ".bin", "harmonet");
const write = (name, content, options) => writeFileSync(join(app, name), content, options);
const read = (name) => readFileSync(join(app, name), "utf8");

function harmonet(args, input = "") {
  return spawnSync(COMMAND, args, { cwd: app, input, encoding: "utf8", maxBuffer: 1 << 28 });
}

function report(args, input) {
  const { status, stdout, stderr } = harmonet(["--json", ...args], input);
  assert.equal(status, 0, stderr);
  return JSON.parse(stdout);
}

before(() => {
  write("package.json", '{ "private": true }');
  installTarball(app);
});

test("npx makes a spring of a formula", () => {
  const spring = "(10 cos t, 10 sin t, t/2); t in [0, 20pi]";
  assert.equal(run("npx", ["--offline", "harmonet", spring, "--tube", "1", "-o", "spring.step"], app), "");
  const [{ valid, solids, volume, name }] = readBack("step", [read("spring.step")], ["--solids"]);
  assert.deepEqual([valid, solids, name], [true, 1, "spring"]);
  assertNear([volume], [PI * 20 * PI * hypot(10, 0.5)], 1e-4);
});

test("a table of coils gives a solid for each, in metres", () => {
  // Circles of radius 1, 2 and 3 that wave along z, at a harmonic past the degree that CAD reads.
  const [radii, harmonic, wave] = [[1, 2, 3], 14, 0.01];
  const cells = (k, r) => [0, k === 1 ? r : 0, k === 1 ? r : 0, 0, k === harmonic ? wave : 0, k === 0 ? r : 0];
  write("coils.dat", Array.from({ length: harmonic + 1 }, (_, k) => radii.flatMap((r) => cells(k, r))).join("\r\n"));
  const speeds = (r) => Array.from({ length: 997 }, (_, i) => hypot(r, wave * harmonic * cos((2 * PI * i) / 997)));
  const lengths = radii.map((r) => (speeds(r).reduce((a, b) => a + b) * 2 * PI) / 997);

  const { status, stderr } = harmonet(["coils.dat", "--tube", "0.05", "--units", "m", "-o", "coils.step"]);
  assert.equal(status, 0);
  assert.match(stderr, /^coils\.step: approximate, measured deviation [\d.e-]+ m$/m);
  const [{ valid, solids, volume }] = readBack("step", [read("coils.step")], ["--solids"]);
  assert.deepEqual([valid, solids], [true, 3]);
  assertNear([volume], [1e9 * PI * 0.05 ** 2 * lengths.reduce((a, b) => a + b)], 1e-4);

  const { shapes, output } = report(["coils.dat", "--only", "2", "-o", "wire.stp"]);
  assert.deepEqual([shapes.length, shapes[0].name, shapes[0].exact, output.format], [1, "coil 2", true, "step"]);
  assertNear([shapes[0].length], [lengths[1]], 1e-10);
  assert.match(output.accuracy, /^approximate/);
});

test("standard input takes a VMEC input in any encoding, and its notes go to standard error", () => {
  const input = Buffer.from("\ufeff&indata mpol=1 rbc(0,0)=3 rbc(0,1)=1 zbs(0,1)=5D-1 /", "utf16le");
  for (const args of [[], ["-"]]) {
    const { stdout, stderr } = harmonet(args, input);
    assert.match(stdout, /surface: exact[^]*volume +29\.608813203\n/);
    assert.match(stderr, /^standard input \(boundary\): note: modes beyond MPOL/m);
  }
  assert.equal(harmonet(["-q"], input).stderr, "");
  assert.match(report([], input).notes[0].message, /beyond MPOL/);
});

test("a boundary is cut at an angle in degrees, and is not written in millimetres without a note", () => {
  write("input.oval", "&INDATA NFP=2 RBC(0,0)=7 RBC(0,1)=1.5 ZBS(0,1)=1.5 RBC(1,1)=0.25 ZBS(1,1)=-0.25 /");
  assertNear([report(["input.oval", "--degrees"]).shapes[0].volume], [14 * PI ** 2 * 1.75 * 1.25], 1e-10);
  const { bounds } = report(["input.oval", "--degrees", "--set", "v=90"]).shapes[0];
  assertNear([...bounds.min, ...bounds.max], [0, 5.75, -1.75, 0, 8.25, 1.75], 1e-12);
  const isNoted = (...args) => /add --units m/.test(harmonet(["input.oval", ...args]).stderr);
  const cases = [["-o", "d.step"], ["--units", "mm", "-o", "d.step"], ["-o", "d.glb"], ["-o", "d.json"], []];
  assert.deepEqual(
    cases.map((args) => isNoted(...args)),
    [true, false, false, false, false],
  );
});

test("a tolerance that takes too much work is widened step by step, with a note", () => {
  const notes = [];
  const messages = { progress() {}, note: (note) => notes.push(note.message) };
  const reaching = (least) => {
    const within = (tolerance) => {
      if (tolerance < least) throw new HarmonetError("limit", "too much work");
      return tolerance;
    };
    return widening({ within, size: () => 100 }, messages);
  };
  assertNear([reaching(0), reaching(5e-4), reaching(0.05)], [1e-4, 1e-3, 0.1], 1e-12);
  assert.deepEqual(
    notes.map((note) => /it is (\S+) here/.exec(note)[1]),
    ["0.0010", "0.10"],
  );
  assert.throws(() => reaching(1), /too much work; a --tolerance above 0.10 may help$/);
  assert.doesNotMatch(harmonet([CIRCLE, "--name", "n".repeat(201), "-o", "e.step"]).stderr, /--tolerance/);
});

test("each kind of part has the volume of its closed form", () => {
  write("oval.txt", "x = a cos t\ny = sin t");
  const [line, ring] = ["(0, 0, t); t in [0, 5]", "(3 + cos t, sin t)"];
  const sphere = "(sin u cos v, sin u sin v, cos u); u in [0, pi]";
  for (const [args, volume] of [
    [[line, "--tube", "2", "--inner-radius", "1"], 15 * PI],
    [[line, "--sweep", "oval.txt", "--set", "a=2", "--hole", "(cos(t)/2, sin(t)/2)", "--twist", "pi"], 8.75 * PI],
    [["oval.txt", "--offset", "-0.25", "--set", "a=1", "--extrude", "16"], 9 * PI],
    [["(4 cos t, 4 sin t)", "--extrude=2", "--hole", "(2 + cos t, sin t)", "--hole", "(cos t - 2, sin t)"], 28 * PI],
    [[ring, "--revolve", "y", "--angle", "90deg"], 1.5 * PI ** 2],
    [[ring, "--revolve", "y", "--degrees", "--angle", "180"], 3 * PI ** 2],
    [["y = x", "--range", "x=-0..3/2", "--revolve", "x"], 1.125 * PI],
    [[sphere, "--thicken", "1", "--side", "front"], (28 / 3) * PI],
  ]) {
    const { shapes, notes } = report(args);
    assertNear([shapes[0].parts[0].volume], [volume], 1e-5, args.join(" "));
    assert.deepEqual(notes, []);
  }
});

test("a hollow that an offset closes stays a hole, and islands are solids of their own", () => {
  const horseshoe = "((5 + sin t) cos(3 cos t), (5 + sin t) sin(3 cos t))";
  const [{ parts, ...outline }] = report([horseshoe, "--offset", "1"]).shapes;
  const [outer, inner] = parts.map((part) => part.area).sort((a, b) => b - a);
  assert.ok(!outline.exact && parts.length === 2);
  const solids = (...args) => report([...args, "--extrude", "1"]).shapes[0].parts.map((part) => part.volume);
  assertNear(solids(horseshoe, "--offset", "1"), [outer - inner], 1e-5);
  assert.equal(solids("r = 1 + 0.8 cos 2θ", "--offset", "-0.3").length, 2);
});

test("what has no exact net is fitted and says so, within the tolerance if there is one", () => {
  for (const scale of [1e-9, 1, 1e9]) {
    const [{ exact, deviation, length }] = report([`(${scale} cos(t^2), ${scale} sin(t^2)); t in [0, 3]`]).shapes;
    assert.ok(!exact && deviation > 0 && deviation <= 2.1e-6 * scale);
    assertNear([length / scale], [9], 1e-5);
  }
  // Its order is past the limit of an exact net.
  assert.equal(report(["y = x^300; x in [0, 1]"]).shapes[0].exact, false);
  const args = ["y = sqrt(1 + x)", "--range", "x=0:9", "--offset", "1", "--tube", "0.1", "--tolerance", "0.01"];
  const { stderr } = harmonet([...args, "-o", "bent.stl"]);
  assert.match(stderr, /net is not exact, within/);
  assert.ok(Number(/faceted within (\S+),/.exec(stderr)[1]) <= 0.01, stderr);
});

test("the output's name chooses the format, and its accuracy is told", () => {
  const bowl = "z = x^2 + y^2; x, y in [-1, 1]";
  for (const [args, start, told] of [
    [[CIRCLE, "--units", "in", "-o", "a.STEP"], "ISO-10303", /: exact, in in$/m],
    [[CIRCLE, "--curves", "cubic", "-o", "a.dxf"], "999", /: approximate, measured deviation \S+ mm$/m],
    [[CIRCLE, "-o", "a.svg"], "<?xml", /: approximate/],
    [[CIRCLE, "-o", "a.json"], "{", /: exact$/m],
    [["a.json", "-o", "a.csv"], "", /: exact$/m],
    [[bowl, "-o", "a.obj"], "# Harmonet", /faceted, in mm$/m],
    [[bowl, "--up", "z", "-o", "a.glb"], "glTF", /faceted, in m$/m],
    [[bowl, "-o", "a.3mf"], "PK", /cannot be printed[^]*faceted/],
    [[bowl, "--format", "stl", "-o", "a.bin"], "Harmonet", /cannot be printed/],
  ]) {
    const { stdout, stderr } = harmonet(args);
    assert.match(stderr, told);
    assert.ok(stdout === "" && read(args.at(-1)).startsWith(start), args.at(-1));
  }
  const drawing = harmonet(["(4 cos t, 4 sin t)", "--hole", CIRCLE, "--curves", "arcs", "--format", "dxf", "-o", "-"]);
  assert.equal(drawing.stdout.match(/LWPOLYLINE/g).length, 2);
  assertNear(report(["--range", "t=0..1", "--", "-cos t, sin t"]).shapes[0].bounds.max, [-cos(1), sin(1)], 1e-12);
});

test("the report has the file's deviation as a number, and a note where there is none", () => {
  const saved = (...args) => report([CIRCLE, ...args]);
  for (const name of ["b.step", "b.csv"]) assert.equal(saved("-o", name).output.deviation, 0);
  const { output, notes } = saved("--tolerance", "0.002", "-o", "b.obj");
  const corners = read("b.obj").match(/^v /gm).length;
  assert.ok(1 - cos(PI / corners) <= output.deviation && output.deviation <= 0.002 && notes.length === 0);
  const { deviation } = saved("--curves", "cubic", "--tolerance", "1e-3", "-o", "b.dxf").output;
  assert.ok(deviation > 0 && deviation <= 1e-3);
  const fitted = report(["y = sqrt(x); x in [1, 2]", "-o", "b.json"]);
  assert.ok(fitted.output.deviation > 0 && fitted.output.deviation === fitted.shapes[0].deviation);
  const unchecked = saved("--tube", "0.1", "-o", "b.stl");
  assert.equal(unchecked.output.deviation, undefined);
  assert.match(unchecked.notes[0].message, /--tolerance sets a distance/);
});

test("a flag that does less than it seems to gets a note", () => {
  const notes = (...args) => report([CIRCLE, ...args]).notes.map((note) => note.message);
  assert.deepEqual(notes("--units", "m"), ["--units has no effect without -o"]);
  assert.deepEqual(notes("--name", "a", "-o", "c.csv"), ["--name has no effect on the format csv"]);
  assert.match(notes("--offset", "0.1", "--hole", "r = 0.5")[0], /leaves the holes/);
  assert.deepEqual(notes("--units", "m", "--max-degree", "9", "-o", "c.dxf"), []);
});

test("exit codes tell the causes apart, and a failed run leaves the file as it was", () => {
  write("cut.dat", "&INDATA RBC(0,0) = 3");
  write("kept.step", "earlier");
  const before = readdirSync(app);
  for (const [status, cause, ...args] of [
    [2, /did you mean --tube/, CIRCLE, "--tub", "1"],
    [2, /plain number/, CIRCLE, "--tube", "5mm"],
    [2, /needs a value/, CIRCLE, "--tube"],
    [2, /not both/, CIRCLE, "--tube", "1", "--extrude", "1"],
    [2, /--twist needs/, CIRCLE, "--twist", "1"],
    [2, /given twice/, CIRCLE, "-o", "other.step"],
    [2, /in quotes/, "x", "=", "t"],
    [2, /put -- before/, "-cos t, sin t"],
    [2, /two ends/, CIRCLE, "--range", "t=0...5"],
    [2, /takes an angle/, CIRCLE, "--revolve", "y", "--angle", "2t"],
    [2, /--curves is for a DXF$/m, CIRCLE, "--curves", "arcs"],
    [2, /--flat is for a DXF or an SVG$/m, CIRCLE, "--flat"],
    [2, /--up is for a GLB$/m, CIRCLE, "--up", "z"],
    [2, /90deg/, "(3 + cos t, sin t)", "--revolve", "y", "--angle", "90"],
    [2, /hollow vase/, CIRCLE, "--revolve", "y", "--thicken", "1"],
    [2, /one whole number/, CIRCLE, "--only", "1,2"],
    [2, /leave a coordinate out/, "(cos t, 0, sin t)", "--extrude", "1"],
    [2, /patch/, CIRCLE, "--thicken", "1"],
    [3, /cannot read absent\.dat: no such file/, "absent.dat"],
    [3, /cannot read node_modules/, "node_modules"],
    [4, /a has no value/, "(a cos t, sin t)"],
    [5, /cut\.dat: error: .*cut short/, "cut.dat"],
    [5, /empty/],
    [6, /no exact.*Leave out --exact/, "y = sqrt(x); x in [1, 2]", "--exact"],
    [7, /formula:1:/, "y = 1/x; x in [-1, 1]"],
    [8, /largest that works/, CIRCLE, "--tube", "2"],
    [8, /leaves nothing/, CIRCLE, "--offset", "-2"],
    [9, /overflow/, "z = x y; x, y in [0, 1e300]"],
  ]) {
    const found = harmonet([...args, "-o", "kept.step"]);
    assert.deepEqual([found.status, found.stdout], [status, ""], found.stderr);
    assert.match(found.stderr, cause);
  }
  assert.match(harmonet([CIRCLE, "-o", "curve.stl"]).stderr, /cannot be printed: --tube/);
  assert.equal(harmonet([CIRCLE, "-o", "absent/a.step"]).status, 3);
  const { error } = JSON.parse(harmonet([CIRCLE, "--tube", "2", "--json"]).stdout);
  assert.ok(error.code === "domain" && Math.abs(error.largestValue - 1) < 1e-3);

  // The system stops the write after its first block.
  const full = 'trap "" XFSZ; ulimit -f 1; node_modules/.bin/harmonet "$0" --tube 0.1 -o kept.step';
  assert.equal(spawnSync("sh", ["-c", full, CIRCLE], { cwd: app }).status, 3);
  assert.deepEqual([read("kept.step"), readdirSync(app)], ["earlier", before]);
});

test("a file that is replaced keeps its mode and the links to it", () => {
  write("private.step", "", { mode: 0o600 });
  symlinkSync("private.step", join(app, "link.step"));
  harmonet([CIRCLE, "-o", "link.step"]);
  assert.ok(read("private.step").startsWith("ISO") && lstatSync(join(app, "link.step")).isSymbolicLink());
  assert.equal(statSync(join(app, "private.step")).mode & 0o777, 0o600);
});

test("an error points at its place, however long the line and whatever it holds", () => {
  write("long.txt", `x = cos t # \x85\r\ny =\t𝑡${" + sin t".repeat(40)} + radius${" + sin t".repeat(40)}`);
  const [head, line, marks] = harmonet(["-q", "long.txt"]).stderr.split("\n");
  assert.match(head, /^long\.txt:2:329: error: radius/);
  assert.equal(line.slice(marks.indexOf("^"), marks.length), "radius");
  assert.ok(line.length <= 80);
  assert.ok(!harmonet(["(cos t, \x1b[2J sin t)"]).stderr.includes("\x1b"));
});

test("long work shows progress: in place on a terminal, and line by line in a log", (context) => {
  context.mock.timers.enable({ apis: ["setInterval"] });
  const shown = (isTTY, seconds) => {
    let text = "";
    const display = new Display({ isTTY, write: (more) => (text += more) });
    const wait = (seconds) => Array.from({ length: seconds }, () => context.mock.timers.tick(1000));
    display.step("first…");
    display.line("note");
    wait(seconds);
    display.step("second…");
    wait(seconds);
    display.step(undefined);
    wait(2);
    return text.replaceAll("\r\x1b[K", "|");
  };
  assert.equal(shown(true, 0), "first…|note\nfirst…|second…|");
  assert.equal(shown(true, 1), "first…|note\nfirst…|first… 1 s|second… 1 s|second… 2 s|");
  assert.deepEqual([shown(false, 0), shown(false, 3)], ["note\n", "note\nfirst…\nsecond…\n"]);
});

test("progress counts the steps of a kind", () => {
  const steps = [];
  const messages = new Messages((event) => steps.push(event.text), []);
  for (const index of [0, 1]) messages.progress("coil", index, 2);
  assert.deepEqual(steps, ["coil (1 of 2)…", "coil (2 of 2)…"]);
});

test("progress shows while a step is still blocked, unless the run is quiet", { timeout: 60_000 }, async (context) => {
  run("mkfifo", ["pipe.step"], app);
  const child = spawn(COMMAND, [CIRCLE, "-o", "pipe.step"], { cwd: app });
  context.after(() => child.kill());
  // Nothing reads the pipe until the step has been named.
  for await (const line of createInterface(child.stderr)) if (line === "writing the STEP file…") break;
  assert.match(run("cat", ["pipe.step"], app), /^ISO-10303/);
  const late = '(sleep 2; cat pipe.step) & "$0" "$1" -q -o pipe.step; wait';
  const { stdout, stderr } = spawnSync("sh", ["-c", late, COMMAND, CIRCLE], { cwd: app, encoding: "utf8" });
  assert.deepEqual([stdout.slice(0, 9), stderr], ["ISO-10303", ""]);
});

test("--help fits a screen", () => {
  const { status, stdout } = harmonet(["--help"]);
  const lines = stdout.split("\n");
  assert.ok(status === 0 && lines.length <= 24 && lines.every((line) => line.length <= 80));
  assert.equal(harmonet(["--version"]).stdout.trim(), JSON.parse(read("node_modules/harmonet/package.json")).version);
});
