// The ways in which work could be lost.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { after, test } from "node:test";
import { assertNear, root } from "../support.mjs";
import { Visitor, browser, largeNet, site } from "./visitor.mjs";

after(() => browser.close());

const SMALL = { viewport: { width: 1000, height: 700 } };
const stored = (value) => ({
  cookies: [],
  origins: [{ origin: new URL(site).origin, localStorage: [{ name: "harmonet.autosave", value }] }],
});

test("two tabs keep their own work, and neither wipes the other's", async () => {
  const one = await Visitor.arrive(SMALL);
  const two = await one.newTab();
  const saved = (tab) => tab.page.waitForFunction(() => sessionStorage["harmonet.autosave"]);
  await one.fill("#formula", "y = x^3 - x");
  await saved(one);
  await two.drag([420, 200], [80, 30]);
  await saved(two);
  await one.page.close();
  const three = await two.newTab();
  assert.equal(await three.value("#formula"), "y = x^3 - x");

  await two.fill("#formula", "r = θ");
  await two.go(site);
  assert.equal(await two.value("#formula"), "r = θ");
  await two.click("#examples");
  await two.click("#shelf button:text('y = x^3 - x')");
  assert.equal(await two.value("#formula"), "y = x^3 - x");
  await one.leave();
});

test("with storage full no copy is promised, and the saved work stays", async () => {
  const fill = () => {
    for (let size = 1 << 22, key = 0; size >= 1;)
      try {
        localStorage.setItem(key++, "x".repeat(size));
      } catch {
        size >>= 1;
      }
  };
  const future = `v9.${"future".repeat(20)}`;
  const visitor = await Visitor.arrive({
    ...SMALL,
    storageState: stored(future),
    prepare: (context) => context.addInitScript(fill),
  });
  assert.match(await visitor.text("#toast"), /no room for a copy/);
  await visitor.fill("#formula", "y = x");
  await visitor.page.getByText("kept only until this tab closes").waitFor();
  assert.match(String(await visitor.download("#toast-action")), /^v4\./);
  assert.equal(await visitor.page.evaluate(() => localStorage["harmonet.autosave"]), future);
  await visitor.leave();
});

test("drags, the tolerance and a download all stay true to what was done, and undo works on any layout", async () => {
  const visitor = await Visitor.arrive(SMALL);
  const [torus, knob] = [
    await visitor.shape(),
    () => visitor.page.$eval("#alpha-0", (own) => [own.min, own.value, own.max]),
  ];
  const alpha = await knob();
  await visitor.drag(await visitor.locate(10), [30, -40]);
  assert.deepEqual(await knob(), alpha, "α stays where it was on its slider");
  const dragged = await visitor.shape();
  await visitor.fill("#constant-0-value", 3);
  const wider = await visitor.shape();
  assertNear(
    [wider.points[30] - torus.points[30] - 1, wider.points[32]],
    [dragged.points[30] - torus.points[30], dragged.points[32]],
    1e-14,
  );

  const session = await visitor.context.newCDPSession(visitor.page);
  // Russian, where the key types я; and German, where z is at the place of y.
  for (const [key, code, expected] of [
    ["я", "KeyZ", dragged],
    ["z", "KeyY", torus],
  ]) {
    await session.send("Input.dispatchKeyEvent", { type: "rawKeyDown", key, code, modifiers: 2 });
    await visitor.frames();
    assert.deepEqual((await visitor.shape()).points, expected.points);
  }

  await visitor.unfold("options");
  await visitor.fill("#tolerance", 0.05);
  await visitor.fill("#formula", "y = cos(x^2)");
  assert.equal(await visitor.value("#tolerance"), "0.05");
  await visitor.fill("#formula", "y = cos(x^");
  await visitor.click("#download");
  await visitor.click("[data-purpose=cad]");
  assert.match(await visitor.text("#obstacle"), /has an error/);
  assert.match(String(await visitor.download("#anyway")), /^ISO-10303-21/);
  await visitor.leave();
});

test("a scene that is too large for a link is offered as a file, which opens whole", async () => {
  const visitor = await Visitor.arrive({
    ...SMALL,
    prepare: (context) => context.addInitScript(() => (HTMLCanvasElement.prototype.getContext = () => null)),
  });
  await visitor.page.setInputFiles("#file", largeNet());
  await visitor.page.getByText("Free-form", { exact: true }).first().waitFor();
  const net = await visitor.shape();
  await visitor.click("#copy-link");
  assert.match(await visitor.text("#toast"), /too large for a link/);
  const buffer = await visitor.download("#toast-action");
  assert.ok(buffer.length > 1e6 && buffer.length < 2e6);
  await visitor.fill("#formula", "y = x");
  await visitor.page.setInputFiles("#file", { name: "large.harmonet", mimeType: "text/plain", buffer });
  await visitor.page.waitForSelector("#verdict:text('Free-form')");
  assert.deepEqual((await visitor.shape()).points, net.points);
  await visitor.leave();
});

test("the frozen links of versions 2 and 3 open, as an autosave and as a link", async () => {
  const frozen = (version) =>
    readFileSync(join(root, "www", "tests", "data", `links-v${version}.txt`), "utf8").split("\n")[0];
  const visitor = await Visitor.arrive({ ...SMALL, storageState: stored(frozen(2)) });
  assertNear((await visitor.shape()).pointAt(1), [Math.cos(1), Math.sin(1), 0.25], 1e-14);
  await visitor.go(`${site}#${frozen(3)}`);
  assert.deepEqual(await visitor.texts("#shapes small"), ["extrusion", "hole", "tube", "profile", ""]);
  await visitor.leave();
});
