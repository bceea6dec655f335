// Links, the autosave, files, and what happens when things go wrong.
import assert from "node:assert/strict";
import { readFileSync, readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { after, test } from "node:test";
import { deflateSync, gzipSync } from "node:zlib";
import { PNG } from "pngjs";
import { assertNear, readData, root, run, scratchFolder } from "../support.mjs";
import { Visitor, browser, site } from "./visitor.mjs";

after(() => browser.close());

const linkTo = (document) => `${site}#v1.${deflateSync(JSON.stringify(document)).toString("base64url")}`;
const frozen = readFileSync(join(root, "www", "tests", "data", "links-v1.txt"), "utf8").split("\n");

for (const deviceScaleFactor of [1, 1.5]) {
  test(`a link holds the whole scene, and leaves the autosave alone, at pixel ratio ${deviceScaleFactor}`, async () => {
    const [author, reader] = [await Visitor.arrive({ deviceScaleFactor }), await Visitor.arrive({ deviceScaleFactor })];
    await author.drag(await author.locate(10), [40, -60]);
    await author.drag([1350, 200], [-90, 40]);
    await author.lens("isolines");
    const [link, picture] = [await author.copy("#copy-link"), await author.picture()];
    await author.go(site);
    assert.equal((await author.picture()).change(picture), 0, "after a reload");

    await reader.fill("#formula", "(cos 5t, sin 4t)");
    await reader.page.evaluate((address) => location.assign(address), link);
    await reader.page.waitForSelector("#visiting");
    await reader.frames();
    assert.equal((await reader.picture()).change(picture), 0, "from the link");
    await reader.choose("sphere");
    await reader.page.waitForURL((address) => address.href !== link);
    await reader.go(reader.page.url());
    assert.equal(await reader.text("#title"), "Sphere");
    await reader.page.click("#visiting a");
    await reader.page.waitForFunction(() => document.querySelector("#formula").value === "(cos 5t, sin 4t)");

    await reader.page.setViewportSize({ width: 1000, height: 600 });
    const notes = await author.copy("#copy-embed");
    await reader.page.route("**/notes.html", (route) => route.fulfill({ contentType: "text/html", body: notes }));
    await reader.page.goto(`${site}notes.html`);
    const frame = reader.page.frameLocator("iframe");
    await frame.locator("#alpha-0").waitFor();
    assert.ok((await frame.locator("#unembed").isVisible()) && !(await frame.locator("#formula").isVisible()));
    await Promise.all([author.leave(), reader.leave()]);
  });
}

test("an autosave of version 1 opens, and one that cannot be read is set aside", async () => {
  const storageState = (value) => ({
    cookies: [],
    origins: [{ origin: new URL(site).origin, localStorage: [{ name: "harmonet.autosave", value }] }],
  });
  const returning = await Visitor.arrive({ storageState: storageState(frozen[0]) });
  assertNear((await returning.shape()).pointAt(180), [-3, 0], 1e-14);
  await returning.leave();
  const early = await Visitor.arrive({ storageState: storageState("v9.future") });
  assert.match(await early.text("#toast"), /newer playground/);
  assert.equal(await early.page.evaluate(() => localStorage["harmonet.autosave.unreadable"]), "v9.future");
  await early.leave();
});

test("every format downloads with its options, and JSON opens by picker and by drop", async () => {
  const visitor = await Visitor.arrive();
  assert.match(String(await visitor.export("obj")), /^f \d/m);
  assert.equal((await visitor.export("glb")).toString("latin1", 0, 4), "glTF");
  assert.match(String(await visitor.export("3mf")), /^PK[^]*unit="millimeter"[^]*type="model"/);
  const stl = await visitor.export("stl");
  assert.equal(stl.length, 84 + 50 * stl.readUInt32LE(80));
  const png = PNG.sync.read(await visitor.export("png"));
  assert.ok(png.width === 1060 && new Set(new Uint32Array(png.data.buffer)).size > 1000);

  await visitor.choose("epicycloid");
  await visitor.page.selectOption("#units", "in");
  await visitor.fill("#max-degree", 3);
  await visitor.downloadFor("cad");
  assert.match(await visitor.text("#toast"), /approximate to [\d.e-]+ in, since its degree is above the limit of 3/);
  await visitor.fill("#export-tolerance", 0.01);
  assert.match(
    String(await visitor.export("step")),
    /approximate, measured deviation 0.00\d+ in[^]*B_SPLINE_CURVE_WITH_KNOTS\('',3,/,
  );
  assert.match(String(await visitor.export("dxf")), /\$INSUNITS\n70\n1\n[^]*\n71\n3\n/);
  assert.match(String(await visitor.export("dxf-arcs")), /LWPOLYLINE[^]*\n42\n/);
  assert.match(String(await visitor.export("svg")), /width="[\d.]+in"/);
  assert.equal(String(await visitor.export("csv")).split("\n").length, 51);

  const [chooser] = await Promise.all([visitor.page.waitForEvent("filechooser"), visitor.page.click("#open")]);
  await chooser.setFiles({
    name: "arc.json",
    mimeType: "application/json",
    buffer: Buffer.from(`\ufeff${readData("shape-v1.json")}`, "utf16le"),
  });
  await visitor.page.getByText("6 points").waitFor();
  const drop = async (name, text) => {
    const dataTransfer = await visitor.page.evaluateHandle(
      ([name, text]) => {
        const data = new DataTransfer();
        data.items.add(new File([text], name));
        return data;
      },
      [name, text],
    );
    await visitor.page.dispatchEvent("#canvas", "drop", { dataTransfer });
  };
  await drop("<b>broken.json", "{");
  await visitor.page.getByText("<b>broken.json could not be opened").waitFor();
  await drop("renamed.json", readData("shape-v1.json").replace("θ", "<img src=x>"));
  await visitor.page.getByText("Along <img src=x>,").waitFor();
  await drop("input.cut", "&INDATA RBC(0,0) = 3");
  await visitor.page.getByText("input.cut could not be opened. &INDATA has no closing /").waitFor();
  await drop("input.ring", "&INDATA MPOL = 1 RBC(0,0) = 3 RBC(0,1) = 1 ZBS(0,1) = 0.5 /");
  await visitor.page.locator("#toast").getByText("Modes beyond MPOL").waitFor();
  await visitor.page.waitForSelector("#verdict:text('Exact')");
  assertNear([(await visitor.shape()).volume()], [3 * Math.PI ** 2], 1e-10);
  await drop("coils.dat", "0,0,0,0,0,0,0,0,0,0,0,4\r\n0,1,1,0,0,0,0,2,2,0,0,0");
  await visitor.page.locator("#shapes").getByText("coil 2").waitFor();
  await visitor.leave();
});

test("the copied JavaScript makes the shape that is shown", async () => {
  const visitor = await Visitor.arrive();
  const file = join(scratchFolder(), "copied.mjs");
  await visitor.fill("#formula", "(\\cos u, v \\sin u, v); v in [1, 2] # `${process.exit(1)}`");
  await visitor.slide("#alpha-0", 0.7);
  await visitor.slide("#order-1", 0.2);
  for (const change of [async () => {}, async () => visitor.drag(await visitor.locate(0), [30, 30])]) {
    await change();
    const shown = await visitor.shape();
    const code = (await visitor.copy("#copy-code")).replace(
      '"harmonet"',
      JSON.stringify(import.meta.resolve("harmonet")),
    );
    writeFileSync(file, `${code}console.log(JSON.stringify([...shape.points]));`);
    assertNear(JSON.parse(run("node", [file])), shown.points, 1e-14);
  }
  await visitor.leave();
});

test("a bad link gives a message and a working page, and a link's text stays text", async () => {
  const visitor = await Visitor.arrive();
  for (const [address, says] of [
    [`${site}#${frozen[0].slice(0, 200)}`, /damaged/],
    [`${site}#v5.abc`, /newer/],
    [linkTo({ work: { title: " ".repeat(30e6) } }), /larger/],
  ]) {
    await visitor.go(address);
    assert.match(await visitor.text("#toast"), says);
    assert.equal(await visitor.text("#verdict"), "Exact");
  }
  await visitor.go(linkTo({ work: { recipe: { text: "(cos t, sin t); t in [0, 1e12]" } } }));
  assert.match(await visitor.text("#problem"), /limit/);
  await visitor.fill("#formula", "(cos t, sin t); t in [0, 1]");
  assert.equal(await visitor.text("#verdict"), "Exact");
  const markup = '"></textarea><img src=x onerror=console.error(1)>';
  const work = { title: markup, recipe: { text: `r_{${markup}} = 2; (cos t, sin t) # ${markup}` } };
  for (const draft of [null, { text: markup }]) {
    await visitor.go(linkTo({ work: { ...work, draft }, view: { export: { units: markup } } }));
    assert.deepEqual([await visitor.text("#title"), await visitor.page.locator("img").count()], [markup, 0]);
  }
  const works = [0, 1].map((id) => ({ ...work, id, about: markup }));
  await visitor.go(linkTo({ project: { works, title: markup, caption: markup } }));
  assert.deepEqual(await visitor.texts("#heading, #caption, #about, #shapes span, img"), Array(5).fill(markup));
  await visitor.leave();
});

test("the page says when it is loading, and what the browser lacks", async () => {
  let release;
  const held = new Promise((resolve) => (release = resolve));
  const slow = await Visitor.arrive({ waits: false, address: "about:blank" });
  await slow.context.route("**/*.wasm", (route) => held.then(() => route.continue()));
  await slow.page.goto(site, { waitUntil: "commit" });
  await slow.page.getByText("Loading…").waitFor();
  release();
  await slow.page.getByText("Drag any point").waitFor();
  await slow.leave();

  const withoutWebGL = await Visitor.arrive({
    prepare: (context) => context.addInitScript(() => (HTMLCanvasElement.prototype.getContext = () => null)),
  });
  assert.match(await withoutWebGL.text("#curtain"), /WebGL2/);
  await withoutWebGL.choose("sphere");
  assert.match(String(await withoutWebGL.downloadFor("cad")), /MANIFOLD_SOLID_BREP/);
  await withoutWebGL.leave();

  const refuseSimd = () => {
    WebAssembly.validate = () => false;
    WebAssembly.instantiate = WebAssembly.instantiateStreaming = () =>
      Promise.reject(new WebAssembly.CompileError("SIMD"));
  };
  const withoutSimd = await Visitor.arrive({ waits: false, prepare: (context) => context.addInitScript(refuseSimd) });
  await withoutSimd.page.getByText("lacks WebAssembly SIMD").waitFor();
  await withoutSimd.context.close();
});

test("a lost context comes back with the same picture", async () => {
  const visitor = await Visitor.arrive();
  const before = await visitor.picture();
  const loss = await visitor.page.evaluateHandle(() =>
    document.querySelector("#canvas").getContext("webgl2").getExtension("WEBGL_lose_context"),
  );
  await loss.evaluate((own) => own.loseContext());
  await visitor.page.getByText("The graphics were reset").waitFor();
  await visitor.slide("#order-0", 0.2);
  await visitor.click("#undo");
  await loss.evaluate((own) => own.restoreContext());
  await visitor.page.waitForSelector("#curtain", { state: "hidden" });
  await visitor.frames();
  assert.equal((await visitor.picture()).change(before), 0);
  await visitor.leave();
});

test("nothing is drawn at rest, reduced motion steps, and a heavy shape is coarser while it is dragged", async () => {
  const countTriangles = () => {
    const { drawElements } = WebGL2RenderingContext.prototype;
    WebGL2RenderingContext.prototype.drawElements = function (mode, count, ...rest) {
      window.triangles = count / 3;
      drawElements.call(this, mode, count, ...rest);
    };
  };
  const visitor = await Visitor.arrive({
    reducedMotion: "reduce",
    prepare: (context) => context.addInitScript(countTriangles),
  });
  await visitor.click("#play");
  const frames = await visitor.page.evaluate(() => window.frameCount);
  await visitor.page.mouse.move(1400, 800);
  await visitor.page.waitForTimeout(700);
  assert.deepEqual(
    [await visitor.page.evaluate(() => window.frameCount), await visitor.page.inputValue("#progress")],
    [frames, "0.8"],
  );

  await visitor.fill("#formula", "(u, v, u^40 v^40); u, v in [0, 1]");
  const triangles = () => visitor.frames().then(() => visitor.page.evaluate(() => window.triangles));
  const [[x, y], atRest] = [await visitor.locate(0), await triangles()];
  await visitor.page.mouse.move(x, y);
  await visitor.page.mouse.down();
  await visitor.page.mouse.move(x + 20, y);
  assert.ok((await triangles()) < atRest / 4);
  await visitor.page.mouse.up();
  assert.equal(await triangles(), atRest);
  await visitor.leave();
});

test("the site is under 900 kB gzipped", () => {
  const files = readdirSync(join(root, "dist"), { withFileTypes: true }).filter((entry) => entry.isFile());
  const size = files.reduce((sum, { name }) => sum + gzipSync(readFileSync(join(root, "dist", name))).length, 0);
  assert.ok(size < 900_000, `${size} bytes`);
});
