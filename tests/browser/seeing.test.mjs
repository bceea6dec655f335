// The formula box, the gallery, the switches, and how it all looks.
import assert from "node:assert/strict";
import { after, test } from "node:test";
import { describe, examples } from "harmonet";
import { assertNear } from "../support.mjs";
import { DESKTOP, PHONE, Visitor, browser } from "./visitor.mjs";

after(() => browser.close());

for (const deviceScaleFactor of [1, 1.5]) {
  test(`every gallery entry has a picture and opens, at pixel ratio ${deviceScaleFactor}`, async () => {
    const visitor = await Visitor.arrive({ deviceScaleFactor, viewport: { width: 1000, height: 600 } });
    await visitor.click("#examples");
    await visitor.page.waitForSelector("#gallery[aria-busy=false]", { timeout: 120_000 });
    const cards = await visitor.page.$$eval("[data-example]", (all) =>
      all.map((card) => [
        card.dataset.example,
        new Set(new Uint32Array(card.firstChild.getContext("2d").getImageData(0, 0, 320, 240).data.buffer)).size,
      ]),
    );
    await visitor.press("Escape");
    assert.equal(cards.length, examples.length + 16);
    assert.equal(cards[0][0], "parabola");
    let before = await visitor.picture();
    // Each pixel ratio opens every other one.
    assert.deepEqual(
      cards.filter(([, colours]) => colours <= 20),
      [],
    );
    for (const [name] of cards.filter((_, i) => i % 2 === (deviceScaleFactor === 1 ? 0 : 1)).reverse()) {
      await visitor.choose(name);
      const [picture, example] = [await visitor.picture(), examples.find((own) => own.name === name)];
      assert.ok(picture.change(before) > 500, name);
      if (example)
        assertNear((await visitor.shape()).points, describe(example.formula, example.options).points, 1e-12, name);
      before = picture;
    }
    await visitor.leave();
  });

  test(`a formula is live, marked where it is wrong, and helped along, at pixel ratio ${deviceScaleFactor}`, async () => {
    const visitor = await Visitor.arrive({ deviceScaleFactor });
    await visitor.page.fill("#formula", "");
    await visitor.page.keyboard.type("x = 3cos θ; y = sin(θ)/2");
    await visitor.frames();
    assert.deepEqual(
      [await visitor.text("#verdict"), await visitor.text("#summary")],
      ["Exact", "order 1 · 4 pieces · 9 points"],
    );
    assert.equal(await visitor.text("#typeset mfrac"), "sin(θ)2");
    await visitor.page.getByText("Area 4.71239").waitFor();

    const ellipse = await visitor.picture();
    await visitor.page.keyboard.insertText("; z = pitch θ; θ in [0, 9]");
    await visitor.frames();
    assert.equal(await visitor.text("#marked"), "pitch");
    assert.equal((await visitor.text("#backdrop")).trimEnd(), await visitor.page.inputValue("#formula"));
    assert.equal((await visitor.picture()).change(ellipse), 0);
    await visitor.click("#define");
    assert.equal(await visitor.text("#verdict"), "Exact");
    await visitor.fill(
      "#formula",
      (await visitor.page.inputValue("#formula")).replace("pitch θ", "pitch sqrt(9 + 4θ)"),
    );
    assert.match(await visitor.text("#verdict"), /^Approximate to [\d.e-]+$/);
    await visitor.slide("#constant-0", 0.6);
    assert.match(await visitor.page.inputValue("#formula"), /^pitch = 0.5\n/);
    assertNear((await visitor.shape()).pointAt(4), [3 * Math.cos(4), Math.sin(4) / 2, 2.5], 1e-3);

    await visitor.fill("#formula", String.raw`\left(\cos t,\ \sin t\right)\left\{0\le t\le 90\right\}`);
    await visitor.unfold("options");
    await visitor.click("#degrees");
    assertNear((await visitor.shape()).points, [1, 0, 1, 1, 0, 1], 1e-14);
    assert.match(String(await visitor.downloadFor("cad")), /^ISO-10303-21;[^]*Harmonet: exact/);
    await visitor.leave();
  });

  test(`each switch shows its mathematics, at pixel ratio ${deviceScaleFactor}`, async () => {
    const visitor = await Visitor.arrive({ deviceScaleFactor, viewport: { width: 1000, height: 600 } });
    const shown = {
      lemniscate: ["basis", "elevation", "bezier", "derivative", "preimage", "comb"],
      torus: ["curvature", "isolines"],
      "volume-2": ["slice"],
    };
    for (const [example, lenses] of Object.entries(shown)) {
      await visitor.choose(example);
      const plain = await visitor.picture();
      for (const lens of lenses) {
        await visitor.lens(lens);
        assert.ok((await visitor.picture()).change(plain) > 200, lens);
        assert.equal(await visitor.page.isVisible("#legend"), lens === "curvature");
        assert.equal(await visitor.page.isVisible("#plot"), lens === "basis");
        await visitor.lens(lens);
        assert.equal((await visitor.picture()).change(plain), 0, lens);
      }
    }
    await visitor.lens("slice");
    const slice = await visitor.picture();
    await visitor.slide("#slice", 0.9);
    assert.ok(
      (await visitor.picture()).change(slice) > 500 && (await visitor.page.isDisabled("[data-lens=comb] input")),
    );

    await visitor.choose("torus");
    await visitor.page.getByText("Area 63.1655 · Volume 25.2662").waitFor();
    await visitor.lens("matrix");
    assert.deepEqual(await visitor.page.locator("#matrix tr:nth-child(2) > *").allTextContents(), [
      "sin u",
      "0",
      "1",
      "1",
    ]);
    await visitor.lens("basis");
    const heights = () =>
      visitor.page.$$eval("#plot circle", (all) => all.map((dot) => 1 - dot.getAttribute("cy") / 120));
    await visitor.fill("#cut", 0.125);
    assertNear(await heights(), [1 - Math.SQRT1_2, Math.SQRT2 - 1, 1 - Math.SQRT1_2], 1e-3);
    await visitor.fill("#alpha-0", 1);
    assertNear(await heights(), [0.25, 0.5, 0.25], 1e-3);
    await visitor.fill("#order-0", 3);
    assert.equal((await heights()).length, 7);
    await visitor.leave();
  });
}

for (const [device, colorScheme] of [
  [DESKTOP, "light"],
  [PHONE, "dark"],
]) {
  test(`notes are marked at their place and listed: ${colorScheme}, ${device.viewport.width} wide`, async () => {
    const visitor = await Visitor.arrive({ ...device, colorScheme, reducedMotion: "reduce" });
    const texts = (selector) => visitor.texts(selector);
    assert.equal(await visitor.page.isHidden("#notes"), true);

    const text = "import numpy as np # 😀\nx = np.cos(θ)\ny = np.sin(θ)\nθ in [0, 6.28]\nplt.show()";
    await visitor.fill("#formula", text);
    assert.equal((await visitor.text("#backdrop")).trimEnd(), text);
    assert.deepEqual(await texts("#backdrop [data-note=unused]"), ["import numpy as np", "plt.show()"]);
    assert.deepEqual(await texts("#backdrop [data-note=assumed]"), ["θ in [0, 6.28]"]);
    const listed = await texts("#notes li");
    assert.equal(listed.length, 2);
    assert.match(listed[0], /^Assumed θ in \[0, 6.28\].*near 2π/);
    assert.match(listed[1], /^Not used import numpy as np and 1 more/);

    await visitor.click("#notes li:first-child button");
    const selected = await visitor.page.$eval("#formula", (box) =>
      box.value.slice(box.selectionStart, box.selectionEnd),
    );
    assert.equal(selected, "θ in [0, 6.28]");
    assert.deepEqual(await visitor.flaws(), []);

    await visitor.fill("#formula", "(cos t, sin t)");
    assert.deepEqual([await texts("[data-note]:visible"), await visitor.page.isHidden("#notes")], [[], true]);
    await visitor.leave();
  });
}

for (const colorScheme of ["light", "dark"]) {
  for (const device of [DESKTOP, PHONE]) {
    test(`axe finds nothing and nothing scrolls sideways: ${colorScheme}, ${device.viewport.width} wide`, async () => {
      const visitor = await Visitor.arrive({ ...device, colorScheme, reducedMotion: "reduce" });
      const check = async () => assert.deepEqual(await visitor.flaws(), []);
      await check();
      for (const name of ["α along u", "order along v"])
        assert.ok(await visitor.page.getByRole("slider", { name }).isVisible());
      const backgrounds = { light: [246, 245, 241], dark: [18, 22, 29] };
      assert.ok((await visitor.picture()).area(backgrounds[colorScheme], 2) > 50_000);
      await visitor.choose("rational-patch");
      for (const lens of ["basis", "matrix", "curvature"]) await visitor.lens(lens);
      for (const fold of ["point", "options", "files", "share"]) await visitor.unfold(fold);
      await visitor.fill("#formula", `x = ${"long".repeat(40)} + cos t`);
      await check();
      for (const dialog of ["#help", "#download", "#examples"]) {
        await visitor.click(dialog);
        if (dialog === "#download") await visitor.click("[data-purpose=printer]");
        await check();
        await visitor.press("Escape");
      }
      await visitor.choose("cam");
      await check();
      await visitor.click("#shapes li:last-child [data-action=choose]");
      await visitor.click("#play");
      await check();
      await visitor.click("#theme");
      assert.ok((await visitor.picture()).area(backgrounds[colorScheme], 2) < 1000);
      await visitor.leave();
    });
  }
}
