// Dragging, sliders and subdivision, with a mouse, fingers and keys.
import assert from "node:assert/strict";
import { after, test } from "node:test";
import { assertNear, distance } from "../support.mjs";
import { PHONE, Visitor, browser } from "./visitor.mjs";

after(() => browser.close());

const [HANDLE, CURVE, BACKGROUND] = [
  [236, 95, 18],
  [22, 103, 196],
  [246, 245, 241],
];
const HALVES = [
  [23, 165, 137],
  [214, 73, 155],
];
const FIRST_LEVEL = [229, 72, 77];
const pointOf = (shape, index) => [...shape.points.subarray(index * shape.dimension, (index + 1) * shape.dimension)];
const changed = (a, b) =>
  Array.from({ length: a.points.length / a.dimension }, (_, i) => i).filter(
    (i) => distance(pointOf(a, i), pointOf(b, i)) > 0,
  );

test("a typed helix is exact, a point of it is dragged, and its subdivision plays", async () => {
  const visitor = await Visitor.arrive();
  await visitor.fill("#formula", "(cos t, sin t, t/4); t in [0, 2pi]");
  assert.deepEqual(
    [await visitor.text("#verdict"), await visitor.text("#summary")],
    ["Exact", "order 3 · 3 pieces · 10 points"],
  );
  const helix = await visitor.shape();
  assertNear(helix.pointAt(4), [Math.cos(4), Math.sin(4), 1], 1e-14);
  assert.match(String(await visitor.export("dxf")), /approximate/);
  assert.match(await visitor.text("#toast"), /approximate/);

  const [from, before] = [await visitor.locate(4), await visitor.picture()];
  await visitor.drag(from, [-70, 45]);
  const [dragged, afterDrag] = [await visitor.shape(), await visitor.picture()];
  assertNear(await visitor.marker(), [from[0] - 70, from[1] + 45], 1e-3);
  assert.deepEqual(changed(helix, dragged), [3, 4], "the joint follows, to stay smooth");
  assert.ok(dragged.derivative(1).axes[0].kind === "mixed" && afterDrag.change(before) > 1000);

  await visitor.click("#play");
  await visitor.page.waitForFunction(() => document.querySelector("#progress").value > 0.05);
  await visitor.click("#play");
  await visitor.slide("#progress", 0.6);
  assert.ok((await visitor.picture()).area(FIRST_LEVEL) > 200);
  await visitor.click("#play");
  await visitor.page.waitForSelector("#keep-1");
  const halves = await visitor.picture();
  assert.ok(HALVES.every((colour) => halves.area(colour) > 150));
  await visitor.click("#keep-1");
  const kept = await visitor.shape();
  const [cut] = kept.axes[0].breaks;
  assert.ok(cut > 0 && kept.counts[0] < 10);
  assertNear(kept.pointsAt([cut, cut + 0.3, 6]), dragged.pointsAt([cut, cut + 0.3, 6]), 1e-14);

  await visitor.lens("matrix");
  assert.deepEqual(await visitor.page.locator("[data-lens=matrix] th").allTextContents(), ["1", "t", "sin t", "cos t"]);
  await visitor.leave();
});

for (const deviceScaleFactor of [1, 1.5]) {
  for (const [example, index] of [
    ["hypocycloid", 1],
    ["torus-patch", 4],
  ]) {
    test(`the ${example} is dragged, reshaped, elevated and subdivided at pixel ratio ${deviceScaleFactor}`, async () => {
      const visitor = await Visitor.arrive({ deviceScaleFactor });
      await visitor.choose(example);
      const whole = await visitor.shape();
      const at = whole.axes.map(() => 0.4);

      await visitor.slide("#alpha-0", 0.5);
      const shorter = await visitor.shape();
      assertNear(shorter.axes[0].breaks, [0, Math.PI / 2], 0.03);
      assertNear(shorter.pointAt(at), whole.pointAt(at), 1e-13);
      await visitor.click("#undo");

      const [from, before] = [await visitor.locate(index), await visitor.picture()];
      const to = [from[0] - 60, from[1] + 45];
      assert.equal(before.png.width, Math.round(1060 * deviceScaleFactor));
      assert.ok(before.has(from, HANDLE) && !before.has(to, HANDLE));
      assertNear([before.area(HANDLE) / 9], [Math.PI * 5.2 ** 2], 0.15, "handles keep their size");
      await visitor.drag(from, [-60, 45]);
      const [dragged, afterDrag] = [await visitor.shape(), await visitor.picture()];
      assertNear(await visitor.marker(), to, 1e-3);
      assert.deepEqual(changed(whole, dragged), [index]);
      assert.ok(afterDrag.has(to, HANDLE) && !afterDrag.has(from, HANDLE) && afterDrag.change(before) > 1000);

      await visitor.slide("#alpha-0", -0.1);
      const bezier = await visitor.shape();
      assert.deepEqual([bezier.axes[0].frequency, bezier.points], [0, dragged.points]);
      assert.ok((await visitor.picture()).change(afterDrag) > 1000);

      await visitor.slide("#order-0", 0.25);
      const elevated = await visitor.shape();
      assert.equal(elevated.axes[0].order, whole.axes[0].order + 4);
      assertNear(elevated.pointAt(at), bezier.pointAt(at), 1e-13);
      assert.ok((await visitor.picture()).area(HANDLE) > 1.4 * before.area(HANDLE));
      await visitor.slide("#order-0", -0.1);
      assert.deepEqual((await visitor.shape()).points, bezier.points);

      const axis = whole.axes.length - 1;
      if (axis > 0) await visitor.click("#cut-axis button:nth-child(2)");
      await visitor.click("#play");
      await visitor.page.waitForFunction(() => document.querySelector("#progress").value > 0.05);
      await visitor.click("#play");
      const paused = await visitor.page.inputValue("#progress");
      await visitor.page.waitForTimeout(200);
      assert.equal(await visitor.page.inputValue("#progress"), paused);
      await visitor.slide("#progress", 0.6);
      assert.ok((await visitor.picture()).area(FIRST_LEVEL) > 200);
      await visitor.click("#play");
      await visitor.page.waitForSelector("#keep-1");
      const halves = await visitor.picture();
      assert.ok(HALVES.every((colour) => halves.area(colour) > 150) && halves.area(FIRST_LEVEL) === 0);
      await visitor.click("#keep-1");
      assertNear(
        (await visitor.shape()).points,
        bezier.split(axis, 0.42 * bezier.axes[axis].breaks[1])[1].points,
        1e-14,
      );
      await visitor.leave();
    });
  }

  test(`the view orbits, pans, zooms and fits, and a plane curve stays flat, at pixel ratio ${deviceScaleFactor}`, async () => {
    const visitor = await Visitor.arrive({ deviceScaleFactor });
    const span = async () => distance(await visitor.locate(10), await visitor.locate(46));
    const [start, size] = [await visitor.locate(10), await span()];
    await visitor.drag([1350, 200], [-30, 20], { button: "right" });
    assertNear(await visitor.locate(10), [start[0] - 30, start[1] + 20], 0.01);
    await visitor.page.mouse.move(900, 450);
    await visitor.page.mouse.wheel(0, 300);
    await visitor.frames();
    assert.ok((await span()) < 0.8 * size);
    await visitor.click("#fit");
    assertNear(await visitor.locate(10), start, 1e-3);
    await visitor.drag([1350, 200], [-120, 0]);
    assert.ok(Math.abs((await span()) - size) > 30);

    await visitor.fill("#formula", "(cos t, sin t)");
    await visitor.drag([1350, 200], [-70, 60]);
    const [right, top, left] = [await visitor.locate(0), await visitor.locate(2), await visitor.locate(4)];
    const radius = (right[0] - left[0]) / 2;
    assertNear([...top, left[1]], [left[0] + radius, right[1] - radius, right[1]], 1e-3);
    const picture = await visitor.picture();
    const onCircle = (share) => [top[0] + share * radius * Math.cos(1), right[1] - share * radius * Math.sin(1)];
    assert.ok(picture.has(onCircle(1), CURVE) && picture.has(onCircle(1.03), BACKGROUND));
    await visitor.page.mouse.move(...right);
    await visitor.frames();
    assert.ok((await visitor.picture()).area(HANDLE) > picture.area(HANDLE) + 40, "a hovered handle grows");
    await visitor.leave();
  });
}

test("a seam moves as one, joins stay smooth unless turned off, and drags can be held to an axis", async () => {
  const visitor = await Visitor.arrive();
  const torus = await visitor.shape();
  await visitor.drag(await visitor.locate(0), [40, 30]);
  const smooth = await visitor.shape();
  assert.ok(smooth.closes("u") && smooth.closes("v") && smooth.derivative([1, 1]).closes("u"));
  await visitor.press("Control+z");
  assert.deepEqual((await visitor.shape()).points, torus.points);
  await visitor.press("Control+Shift+z");
  assert.deepEqual((await visitor.shape()).points, smooth.points);
  await visitor.click("#revert");

  await visitor.click("#smooth");
  await visitor.click("[data-choice=lock] button:nth-child(4)");
  await visitor.drag(await visitor.locate(0), [40, -50]);
  const creased = await visitor.shape();
  assert.deepEqual(changed(torus, creased), [0, 8, 72, 80]);
  assert.ok(pointOf(creased, 0)[2] > 0.2 && distance(pointOf(creased, 0).slice(0, 2), [2.8, 0]) < 1e-12);

  await visitor.fill("#coordinate-1", "0.125");
  await visitor.fill("#weight", "2.5");
  await visitor.fill("#weight", "-1");
  assert.match(await visitor.text("#toast"), /must be positive/);
  const typed = await visitor.shape();
  assert.deepEqual([pointOf(typed, 80)[1], typed.weights[80], typed.weights[1]], [0.125, 2.5, 1]);

  await visitor.page.fill("#formula", "");
  await visitor.page.keyboard.type("(cos t, sin t)");
  await visitor.frames();
  assert.match(await visitor.text("#toast"), /replaced your edited points/);
  assert.equal(await visitor.page.inputValue("#formula"), "(cos t, sin t)");
  await visitor.press("Control+z");
  assert.deepEqual((await visitor.shape()).toJSON(), typed.toJSON());
  await visitor.leave();
});

test("the keyboard alone reaches and moves every point", async () => {
  const visitor = await Visitor.arrive();
  await visitor.choose("hyperbola");
  const before = await visitor.shape();
  await visitor.go(visitor.page.url());
  await visitor.press("Tab");
  for (let index = 0; index < 3; index++) await visitor.press("PageDown", "Shift+ArrowUp", "ArrowRight");
  const moved = await visitor.shape();
  for (let index = 0; index < 3; index++) {
    const [dx, dy] = pointOf(moved, index).map((x, k) => x - pointOf(before, index)[k]);
    assert.ok(dx > 0 && Math.abs(dy / dx - 10) < 1e-6);
  }
  await visitor.leave();
});

for (const deviceScaleFactor of [1, 1.5]) {
  test(`on a phone the panel is below, and fingers drag, orbit and pinch, at pixel ratio ${deviceScaleFactor}`, async () => {
    const visitor = await Visitor.arrive({ ...PHONE, deviceScaleFactor });
    const [canvas, panel] = await Promise.all(
      ["#canvas", "#panel"].map((selector) => visitor.page.locator(selector).boundingBox()),
    );
    assert.ok(canvas.width === 390 && panel.y >= canvas.height - 1);
    await visitor.page.tap("#examples");
    await visitor.page.tap("[data-example=torus-patch]");
    await visitor.frames();
    const [before, from] = [await visitor.shape(), await visitor.locate(4)];
    await visitor.page.touchscreen.tap(from[0] + 6, from[1] - 6);
    await visitor.touch([
      [from[0] + 12, from[1] - 12],
      [-40, 30],
    ]);
    assertNear(await visitor.marker(), [from[0] - 40, from[1] + 30], 0.005);
    assert.deepEqual(changed(before, await visitor.shape()), [4]);
    const span = async () => distance(await visitor.locate(0), await visitor.locate(6));
    const [size, picture] = [await span(), await visitor.picture()];
    await visitor.touch(
      [
        [60, 100],
        [50, 0],
      ],
      [
        [330, 100],
        [-50, 0],
      ],
    );
    assertNear([(await span()) / size], [170 / 270], 0.06);
    await visitor.page.tap("#fit");
    await visitor.touch([
      [20, 100],
      [90, 0],
    ]);
    assert.ok((await visitor.picture()).change(picture) > 3000);
    assert.deepEqual(changed(before, await visitor.shape()), [4]);
    await visitor.leave();
  });
}
