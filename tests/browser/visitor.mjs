// A visitor to the built site, who knows only what the page shows and what it lets one download.
import assert from "node:assert/strict";
import { readFile } from "node:fs/promises";
import { join } from "node:path";
import axe from "axe-core";
import { Shape, describe } from "harmonet";
import { PNG } from "pngjs";
import { launchBrowser, root, serve } from "../support.mjs";

export const DESKTOP = { viewport: { width: 1440, height: 900 } };
export const PHONE = { viewport: { width: 390, height: 844 }, deviceScaleFactor: 1.5, hasTouch: true, isMobile: true };
export const site = await serve(join(root, "dist"));
export const browser = await launchBrowser();

/** The file of a net whose link takes between 1 and 2 MB. */
export function largeNet() {
  const json = describe("(u, v, u v); u, v in [0, 1]", { pieces: 210 }).toJSON();
  json.points = json.points.map((x, i) => x + Math.sin(i) / 1000);
  return { name: "large.json", mimeType: "application/json", buffer: Buffer.from(JSON.stringify(json)) };
}

/** Counts frames. */
function instrument() {
  const { clear } = WebGL2RenderingContext.prototype;
  window.frameCount = 0;
  WebGL2RenderingContext.prototype.clear = function (mask) {
    window.frameCount++;
    clear.call(this, mask);
  };
}

export class Visitor {
  faults = [];

  static async arrive({ address = site, prepare, waits = true, ...options } = {}) {
    const context = await browser.newContext({
      ...DESKTOP,
      permissions: ["clipboard-read", "clipboard-write"],
      ...options,
    });
    context.setDefaultTimeout(20_000);
    const visitor = Object.assign(new Visitor(), { context, page: await context.newPage() });
    visitor.page.on("pageerror", (error) => visitor.faults.push(String(error)));
    visitor.page.on("console", (message) => message.type() === "error" && visitor.faults.push(message.text()));
    visitor.page.on(
      "request",
      (request) =>
        request.url().replace("blob:", "").startsWith(new URL(site).origin) || visitor.faults.push(request.url()),
    );
    await context.addInitScript(instrument);
    await prepare?.(context);
    await visitor.go(address, waits);
    return visitor;
  }

  async go(address, waits = true) {
    await this.page.goto("about:blank");
    await this.page.goto(address);
    if (waits) await this.page.waitForSelector("[data-state=ready]", { state: "attached" });
    await this.frames();
  }

  /** There must have been no console error, and no request to another host. */
  async leave() {
    await this.context.close();
    assert.deepEqual(this.faults, []);
  }

  /** Waits until the worker has answered, and the page shows it. */
  frames() {
    return this.page.evaluate(async () => {
      const frame = () => new Promise(requestAnimationFrame);
      do await frame();
      while (document.documentElement.matches("[data-busy]:not([data-state=loading])"));
      await frame();
    });
  }

  async click(selector) {
    await this.page.click(selector);
    await this.frames();
  }

  async fill(selector, value) {
    await this.page.fill(selector, String(value));
    await this.page.locator(selector).blur();
    await this.frames();
  }

  async press(...keys) {
    for (const key of keys) await this.page.keyboard.press(key);
    await this.frames();
  }

  value(selector) {
    return this.page.inputValue(selector);
  }

  texts(selector) {
    return this.page.locator(selector).allTextContents();
  }

  /** Another tab of the same browser. */
  async newTab() {
    const tab = Object.assign(new Visitor(), this, { page: await this.context.newPage() });
    await tab.go(site);
    return tab;
  }

  /** What axe finds, and what scrolls sideways. */
  async flaws() {
    if (!(await this.page.evaluate(() => "axe" in window))) await this.page.evaluate(axe.source);
    return this.page.evaluate(async () => [
      ...(await window.axe.run()).violations.map(({ id, nodes }) => `${id}: ${nodes.map((node) => node.target)}`),
      ...[...document.querySelectorAll("html, body, .scroll, dialog")]
        .filter((own) => own.scrollWidth > own.clientWidth)
        .map((own) => `too wide: ${own.id || own.className || own.tagName}`),
    ]);
  }

  text(selector) {
    return this.page.textContent(selector);
  }

  async unfold(name) {
    if ((await this.page.getAttribute(`#${name}-fold`, "open")) === null) await this.click(`#${name}-fold summary`);
  }

  async choose(example) {
    await this.click("#examples");
    await this.click(`[data-example=${example}]`);
  }

  async lens(name) {
    await this.unfold("lens");
    await this.click(`[data-lens=${name}] input[role=switch]`);
  }

  async download(selector) {
    const [download] = await Promise.all([this.page.waitForEvent("download"), this.page.click(selector)]);
    return readFile(await download.path());
  }

  async export(format) {
    await this.unfold("files");
    // Chromium ignores more than ten downloads in a second.
    await this.page.waitForTimeout(120);
    return this.download(`[data-format="${format}"]`);
  }

  async downloadFor(purpose) {
    await this.click("#download");
    return this.download(`[data-purpose=${purpose}]`);
  }

  async shape() {
    return Shape.fromJSON(await this.export("json"));
  }

  async copy(selector) {
    if (selector !== "#copy-link") await this.unfold("share");
    await this.page.evaluate(() => navigator.clipboard.writeText(""));
    await this.click(selector);
    return (await this.page.waitForFunction(() => navigator.clipboard.readText())).jsonValue();
  }

  /** Where a control point is on the page, from the label that a selected point gets. */
  async locate(index) {
    await this.unfold("point");
    await this.fill("#point", index + 1);
    const place = await this.marker();
    await this.fill("#point", "");
    return place;
  }

  async marker() {
    const [x, y] = (await this.page.getAttribute("#marker", "style")).match(/-?[\d.]+/g).map(Number);
    const canvas = await this.page.locator("#canvas").boundingBox();
    return [canvas.x + x, canvas.y + y];
  }

  async drag([x, y], [dx, dy], options = {}) {
    await this.page.mouse.move(x, y);
    await this.page.mouse.down(options);
    await this.page.mouse.move(x + dx, y + dy, { steps: 5 });
    await this.page.mouse.up(options);
    await this.frames();
  }

  /** Drags a slider with the mouse, to a share of its length. */
  async slide(selector, share) {
    await this.page.locator(selector).scrollIntoViewIfNeeded();
    const { x, y, width, height } = await this.page.locator(selector).boundingBox();
    await this.drag([x + width / 2, y + height / 2], [(share - 0.5) * width, 0]);
  }

  /** Each finger goes from a place by an offset. */
  async touch(...fingers) {
    const session = await this.context.newCDPSession(this.page);
    const at = (share) => fingers.map(([[x, y], [dx, dy]], id) => ({ id, x: x + share * dx, y: y + share * dy }));
    await session.send("Input.dispatchTouchEvent", { type: "touchStart", touchPoints: at(0) });
    for (const share of [0.25, 0.5, 0.75, 1])
      await session.send("Input.dispatchTouchEvent", { type: "touchMove", touchPoints: at(share) });
    await session.send("Input.dispatchTouchEvent", { type: "touchEnd", touchPoints: [] });
    await this.frames();
  }

  /** The canvas as it shows, without what lies over it. */
  async picture() {
    const canvas = await this.page.locator("#canvas").boundingBox();
    const png = PNG.sync.read(
      await this.page.screenshot({
        clip: canvas,
        style: "#stage > :not(canvas), #player { visibility: hidden !important }",
      }),
    );
    const ratio = png.width / canvas.width;
    const isNear = (i, colour, slack) => colour.every((part, k) => Math.abs(png.data[i + k] - part) <= slack);
    const count = (test) => {
      let found = 0;
      for (let i = 0; i < png.data.length; i += 4) found += test(i);
      return found / ratio ** 2;
    };
    return {
      png,
      /** The area of a colour, in CSS pixels. */
      area: (colour, slack = 12) => count((i) => isNear(i, colour, slack)),
      has: ([x, y], colour) =>
        isNear(4 * (Math.floor((y - canvas.y) * ratio) * png.width + Math.floor((x - canvas.x) * ratio)), colour, 12),
      /** The area that differs from another picture. */
      change: (other) =>
        count(
          (i) =>
            !isNear(
              i,
              [0, 1, 2].map((k) => other.png.data[i + k]),
              10,
            ),
        ),
    };
  }
}
