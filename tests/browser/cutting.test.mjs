// The section plane, and where surfaces meet.
import assert from "node:assert/strict";
import { after, test } from "node:test";
import { PHONE, Visitor, browser, site } from "./visitor.mjs";

after(() => browser.close());

const SECTION_COLOUR = [200, 20, 50];
const sphere = (x) => `(${x} + 5 sin u cos v, 5 sin u sin v, 5 cos u); u in [0, pi]`;

test("a section slides by keys and by touch, downloads, and is kept with where two spheres meet", async () => {
  const visitor = await Visitor.arrive(PHONE);
  const findings = () => visitor.texts(".finding");
  const assertCircle = async () => {
    const [level, length] = [await visitor.value("#level-value"), (await findings())[0].match(/([\d.]+) long/)[1]];
    assert.ok(Math.abs(length - 2 * Math.PI * Math.sqrt(25 - level ** 2)) < 1e-3, `${length} at ${level}`);
    return Number(level);
  };
  await visitor.fill("#formula", sphere(0));
  await visitor.unfold("contacts");
  assert.ok(await visitor.page.isDisabled("#meeting-switch"));
  await visitor.page.focus("#section-switch");
  await visitor.press("Space");
  assert.equal(await assertCircle(), 0);
  assert.ok((await visitor.picture()).area(SECTION_COLOUR) > 200);

  await visitor.page.focus("#level");
  await visitor.press("PageUp", "ArrowRight");
  const pressed = await assertCircle();
  await visitor.page.locator("#level").scrollIntoViewIfNeeded();
  const { x, y, width, height } = await visitor.page.locator("#level").boundingBox();
  await visitor.touch([
    [x + 0.6 * width, y + height / 2],
    [-0.35 * width, 0],
  ]);
  assert.ok(pressed > 0 && (await assertCircle()) < 0);

  await visitor.click("[data-choice=direction] :text('tilted')");
  await visitor.fill("#level-value", 3);
  assert.match(String(await visitor.download("#section-dxf")), /LWPOLYLINE[^]*\n42\n/);
  await visitor.click("#add");
  await visitor.fill("#formula", sphere(8));
  await visitor.click("#meeting-switch");
  const expected = ["2 closed curves, 50.265 long in all.", "1 closed curve, 18.85 long."];
  assert.deepEqual([await findings(), await visitor.flaws()], [expected, []]);

  const link = await visitor.copy("#copy-link");
  for (const address of [site, link]) {
    await visitor.go(address);
    assert.deepEqual(await findings(), expected);
  }
  await visitor.leave();
});
