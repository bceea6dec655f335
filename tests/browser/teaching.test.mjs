// What the page explains, and how it is passed on: on a phone, in a link and in an embed.
import assert from "node:assert/strict";
import { after, test } from "node:test";
import { PHONE, Visitor, browser, site } from "./visitor.mjs";

after(() => browser.close());

const FIRST_LEVEL = [229, 72, 77];

test("the page says what it is for, and a caption and a key follow the subdivision", async () => {
  const visitor = await Visitor.arrive({ viewport: { width: 1000, height: 700 } });
  assert.ok(await visitor.page.isVisible("#purpose"));
  await visitor.click("#what-net");
  assert.match(await visitor.text("dialog[open]"), /What is a control net\?.*de Casteljau/s);
  await visitor.press("Escape");

  await visitor.click("#play");
  await visitor.click("#play");
  await visitor.fill("#progress", 0.4);
  assert.match(await visitor.text("#lesson"), /^Level 1 of 2.*dark row/);
  assert.deepEqual(await visitor.texts("#key li"), ["one row", "level 1"]);
  const swatch = await visitor.page.$eval(
    "#key li:last-child",
    (own) => getComputedStyle(own, "::before").backgroundColor,
  );
  assert.equal(swatch, `rgb(${FIRST_LEVEL.join(", ")})`);
  const bold = (await visitor.picture()).area(FIRST_LEVEL);
  assert.ok(bold > 150 && bold < 600, `one row of nine is bold: ${bold}`);
  await visitor.fill("#progress", 1);
  assert.deepEqual(await visitor.texts("#key li"), ["first half", "second half"]);

  const terms = Array.from({ length: 9 }, (_, k) => `cos(${k + 1}t)/${k + 2}`).join(" + ");
  await visitor.fill("#formula", `x = (3 + ${terms}) cos t\ny = sin t\nz = sin 2t`);
  const clipped = await visitor.page.$eval("#typeset", (own) => [
    own.scrollWidth - own.clientWidth,
    own.scrollHeight - own.clientHeight,
  ]);
  assert.deepEqual([clipped, (await visitor.texts("#typeset mfrac")).length], [[0, 0], 9]);
  await visitor.leave();
});

test("on a phone a swipe over the torus turns it, a tapped point drags, and Play is in sight", async () => {
  const visitor = await Visitor.arrive(PHONE);
  const play = await visitor.page.locator("#play").boundingBox();
  assert.ok(play.y + play.height < 600);
  const from = await visitor.locate(10);
  await visitor.touch([from, [60, 0]]);
  const turned = await visitor.locate(10);
  assert.ok((await visitor.text("#verdict")) === "Exact" && Math.hypot(turned[0] - from[0], turned[1] - from[1]) > 10);
  await visitor.page.touchscreen.tap(...turned);
  await visitor.touch([turned, [20, -30]]);
  assert.equal(await visitor.text("#verdict"), "Edited net");
  await visitor.leave();
});

test("a link has its title, caption and panels, and an embed fits its page and lets it scroll", async () => {
  const author = await Visitor.arrive({ viewport: { width: 1000, height: 700 } });
  await author.choose("ellipse");
  await author.lens("basis");
  await author.unfold("share");
  await author.fill("#link-title", 'An "ellipse"');
  await author.fill("#link-caption", "Set a = b.");
  const [link, embed] = [await author.copy("#copy-link"), await author.copy("#copy-embed")];
  await author.leave();

  const reader = await Visitor.arrive({ ...PHONE, address: link });
  assert.deepEqual(await reader.texts("#heading:visible, #caption:visible"), ['An "ellipse"', "Set a = b."]);
  assert.deepEqual(await reader.texts("details[open] summary"), ["See the mathematics"]);
  await reader.go(link.replace("#", "?embed#"));
  assert.deepEqual(await reader.flaws(), []);

  const body = `<meta name="viewport" content="width=device-width">${embed}<div style="height: 3000px"></div>`;
  await reader.page.route("**/notes.html", (route) => route.fulfill({ contentType: "text/html", body }));
  await reader.page.goto(`${site}notes.html`);
  const frame = reader.page.frameLocator("iframe[title='An \"ellipse\"']");
  for (const selector of ["#constant-1", "#typeset math", "#plot polyline", "#caption"])
    await frame.locator(selector).first().waitFor();
  assert.equal(await reader.page.evaluate(() => document.documentElement.scrollWidth), 390);
  await reader.touch([
    [200, 230],
    [0, -150],
  ]);
  await reader.page.waitForFunction(() => scrollY > 50);
  await reader.page.reload();
  await frame.locator("#constant-1").waitFor();
  await reader.page.evaluate(() => scrollTo(0, 0));
  await reader.page.mouse.move(200, 150);
  await reader.page.mouse.wheel(0, 200);
  await reader.page.waitForFunction(() => scrollY > 50);
  await reader.leave();
});
