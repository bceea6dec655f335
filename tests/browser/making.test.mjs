// Parts, several shapes, and the files that come of them.
import assert from "node:assert/strict";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { after, test } from "node:test";
import { assertNear, run, scratchFolder } from "../support.mjs";
import { Visitor, browser } from "./visitor.mjs";

after(() => browser.close());

const SMALL = { viewport: { width: 1000, height: 700 } };

/** The volume and the sides of a binary STL. */
function measure(stl) {
  let volume = 0;
  const [min, max] = [Array(3).fill(Infinity), Array(3).fill(-Infinity)];
  for (let at = 84; at < stl.length; at += 50) {
    const [a, b, c] = [12, 24, 36].map((corner) => [0, 4, 8].map((k) => stl.readFloatLE(at + corner + k)));
    for (const k of [0, 1, 2]) {
      volume += (a[k] * (b[(k + 1) % 3] * c[(k + 2) % 3] - b[(k + 2) % 3] * c[(k + 1) % 3])) / 6;
      [min[k], max[k]] = [Math.min(min[k], a[k], b[k], c[k]), Math.max(max[k], a[k], b[k], c[k])];
    }
  }
  return { volume, sides: max.map((most, k) => most - min[k]) };
}

async function assertVolume(visitor, expected) {
  const text = await (await visitor.page.waitForSelector("#measures:has-text('Volume')")).textContent();
  assertNear([Number(/Volume (\S+)/.exec(text)[1]) / expected], [1], 1e-3, text);
}

test("one step makes each kind of part, with a preview, a real size and the JavaScript for it", async () => {
  const visitor = await Visitor.arrive(SMALL);
  await visitor.fill("#formula", "(3cos t, 3sin t)");
  let before = await visitor.picture();
  for (const [kind, dimensions, volume] of [
    ["tube", { radius: 0.5 }, 1.5 * Math.PI ** 2],
    ["revolution", { shift: 5, angle: 180 }, 45 * Math.PI ** 2],
    ["offset", { offset: -1 }],
    ["extrusion", { height: 2 }, 8 * Math.PI],
  ]) {
    await visitor.click(`[data-part=${kind}]`);
    for (const [name, value] of Object.entries(dimensions)) await visitor.fill(`#${name}-value`, value);
    const picture = await visitor.picture();
    assert.ok(picture.change(before) > 3000, kind);
    if (volume) await assertVolume(visitor, volume);
    before = picture;
  }
  const file = join(scratchFolder(), "part.mjs");
  const code = (await visitor.copy("#copy-code")).replace(
    '"harmonet"',
    JSON.stringify(import.meta.resolve("harmonet")),
  );
  writeFileSync(file, `${code}console.log(part.volume());`);
  assertNear([Number(run("node", [file]))], [8 * Math.PI], 1e-5);

  await visitor.fill("#size-0", 60);
  assert.deepEqual([await visitor.value("#size-2"), await visitor.value("#height-value")], ["30", "30"]);
  await visitor.click("#download");
  assertNear(measure(await visitor.download("#as-stl")).sides, [60, 60, 30], 2e-3);
  assert.match(String(await visitor.downloadFor("cad")), /MANIFOLD_SOLID_BREP/);
  assert.match(String(await visitor.downloadFor("printer")), /^PK[^]*unit="millimeter"[^]*type="model"/);
  assert.match(String(await visitor.downloadFor("cutter")), /LWPOLYLINE/);
  assert.equal((await visitor.downloadFor("web")).toString("latin1", 0, 4), "glTF");

  await visitor.click("[data-part=tube]");
  await visitor.fill("#radius-value", 100);
  assert.notEqual(await visitor.text("#part-problem"), "");
  await visitor.click("#way-out");
  assert.equal(await visitor.text("#part-problem"), "");
  await visitor.leave();
});

test("an open surface is offered a thickness before any STL", async () => {
  const visitor = await Visitor.arrive(SMALL);
  await visitor.fill("#formula", "(5cos u, 5sin u, v); v in [0, 16]");
  await visitor.unfold("files");
  await visitor.click("[data-format=stl]");
  assert.match(await visitor.text("#obstacle"), /printer cannot make it.*Give it a thickness/s);
  await visitor.click("#remedy");
  await visitor.fill("#thickness-value", 1);
  assertNear([measure(await visitor.export("stl")).volume], [160 * Math.PI], 0.02);
  await visitor.fill("#thickness-value", 0.1);
  await visitor.export("stl");
  assert.match(await visitor.text("#toast"), /only 0.1 mm thick/);

  await visitor.choose("saddle");
  await visitor.click("[data-format=stl]");
  await visitor.click("#remedy");
  assert.ok((await visitor.value("#size-0")) >= 40 && (await visitor.value("#thickness-value")) >= 1);
  await visitor.leave();
});

test("several shapes have their own colour and visibility, go into one file, and can be holes and profiles", async () => {
  const visitor = await Visitor.arrive(SMALL);
  const row = (number, action) => `#shapes li:nth-child(${number}) [data-action=${action}]`;
  assert.ok((await visitor.page.isHidden("#shapes")) && (await visitor.page.isHidden("#role")));
  await visitor.fill("#formula", "(10cos t, 10sin t)");
  await visitor.click("#add");
  await visitor.page.keyboard.type("(5 + cos t, sin t)");
  await visitor.fill(row(2, "colour"), "#00aa00");
  assert.ok((await visitor.picture()).area([0, 170, 0]) > 100);
  const polylines = async () => String(await visitor.downloadFor("cutter")).match(/LWPOLYLINE/g).length;
  assert.equal(await polylines(), 2);
  await visitor.click(row(2, "show"));
  assert.deepEqual([(await visitor.picture()).area([0, 170, 0]), await polylines()], [0, 1]);
  await visitor.click(row(2, "show"));

  await visitor.page.selectOption("#role", { label: "A hole in (10cos t, 10sin t)" });
  await visitor.fill("#copies", 4);
  await visitor.click(row(1, "choose"));
  await visitor.click("[data-part=extrusion]");
  await visitor.fill("#height-value", 2);
  await assertVolume(visitor, 192 * Math.PI);
  assert.equal(await polylines(), 5);

  await visitor.click(row(2, "choose"));
  await visitor.fill("#formula", "(10 + cos t, sin t)");
  assert.match(await visitor.text("#role-problem"), /cannot be made/);
  await visitor.fill("#formula", "(cos t, 2sin t)");
  await visitor.page.selectOption("#role", { label: "The profile along (10cos t, 10sin t)" });
  await visitor.click(row(1, "choose"));
  await assertVolume(visitor, 40 * Math.PI ** 2);
  await visitor.click(row(2, "remove"));
  assert.ok(await visitor.page.isHidden("#shapes"));
  await visitor.click("#toast-action");
  assert.deepEqual(await visitor.texts("#shapes small"), ["tube", "profile"]);

  await visitor.choose("disc-with-bores");
  assert.deepEqual([await polylines(), (await visitor.texts("#constants .meaning")).length], [8, 3]);
  await visitor.leave();
});
