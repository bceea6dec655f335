// A short run in Firefox. It needs a display, which `npm test` gives it with xvfb-run.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { after, test } from "node:test";
import { PNG } from "pngjs";
import puppeteer from "puppeteer-core";
import { root, scratchFolder, serve } from "../support.mjs";

const [site, downloads] = [await serve(join(root, "dist")), scratchFolder()];
const browser = await puppeteer.launch({
  browser: "firefox",
  executablePath: process.env.FIREFOX,
  headless: false,
  defaultViewport: { width: 1000, height: 700 },
  env: { ...process.env, LIBGL_ALWAYS_SOFTWARE: "1" },
  extraPrefsFirefox: { "browser.download.folderList": 2, "browser.download.dir": downloads },
  timeout: 120_000,
});
after(() => browser.close());

const CURVE = [22, 103, 196];

test("in Firefox formulas draw, a point drags, a part is made and downloaded, and work and links open", async () => {
  const [page, faults] = [await browser.newPage(), []];
  page.setDefaultTimeout(60_000);
  page.on("pageerror", (error) => faults.push(String(error)));
  const says = (selector, words) =>
    page.waitForFunction(
      (selector, words) => document.querySelector(selector).textContent.includes(words),
      {},
      selector,
      words,
    );
  const settled = () => page.waitForSelector("[data-state=ready]:not([data-busy])");
  const go = async (address) => {
    await page.goto("about:blank");
    await page.goto(address);
    await settled();
  };
  const click = (selector) => page.locator(selector).click().then(settled);
  const type = async (selector, text) => {
    await page.$eval(selector, (field) => (field.focus(), field.select()));
    await page.keyboard.type(text);
    await page.keyboard.press("Tab");
    await settled();
  };

  await go(site);
  await says("#measures", "Volume 25.2662");
  const [x, y] = await page.$eval("#hint", (hint) => hint.style.transform.match(/[\d.]+/g).map(Number));
  await page.mouse.move(380 + x, y);
  await page.mouse.down();
  await page.mouse.move(350 + x, y - 40, { steps: 3 });
  await page.mouse.up();
  await says("#verdict", "Edited net");
  await page.keyboard.down("Control");
  await page.keyboard.press("z");
  await page.keyboard.up("Control");
  await says("#verdict", "Exact");

  await type("#formula", "y = tan x");
  await says("#gaps", "5 branches");
  const { data } = PNG.sync.read(
    Buffer.from(await page.screenshot({ clip: { x: 400, y: 60, width: 580, height: 550 } })),
  );
  const curve = data.filter((_, i) => i % 4 === 0 && CURVE.every((part, k) => Math.abs(data[i + k] - part) < 12));
  assert.ok(curve.length > 2000, `${curve.length} pixels of the curve`);
  await click("#play");
  await says("#lesson", "Level");
  await click("#rewind");

  await type("#formula", "(3cos t, 3sin t)");
  await click("[data-part=extrusion]");
  await type("#height-value", "2");
  await says("#measures", "Volume 56.5");
  await click("#download");
  await click("[data-purpose=cad]");
  await says("#toast", "Downloaded shape.step, exact");
  await go(site);
  await says("#measures", "Volume 56.5");
  assert.match(readFileSync(join(downloads, "shape.step"), "utf8"), /MANIFOLD_SOLID_BREP/);

  // The longest link that the page hands out. Full stops at its end are ignored.
  const [link] = readFileSync(join(root, "www", "tests", "data", "links-v2.txt"), "utf8").split("\n");
  await go(`${site}#${link}`.padEnd(1_000_000, "."));
  await says("#summary", "order 5");
  assert.deepEqual(faults, []);
});
