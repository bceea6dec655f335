// The longest task on the playground's main thread while heavy formulas are typed. Only the GPU's drawing is left out.
// HARMONET_FORMULAS names a JSON list of more, as { name, input }, of which the slowest are typed too.
import { readFileSync } from "node:fs";
import { describe } from "harmonet";
import { Visitor, browser } from "../tests/browser/visitor.mjs";
import { report } from "./timing.mjs";

/** The end of each formula is typed key by key, at a typist's pace. The rest is pasted. */
const [KEYS, MILLISECONDS_PER_KEY] = [12, 150];
const SLOWEST = 12;

const modes = Array.from({ length: 60 }, (_, k) => `cos(${(k % 9) + 1}u + ${Math.floor(k / 3)}v)/${k + 20}`).join(
  " + ",
);
const formulas = [
  ["a sombrero", "r = sqrt(x^2 + y^2); z = 4sin(3r)/(1 + r); x, y in [-12, 12]"],
  ["a tube with oblique creases", "r = 1 + abs(sin(3u + 2v))/3; ((4 + r cos v) cos u, (4 + r cos v) sin u, r sin v)"],
  ["a Fourier surface of 60 terms", `r = 1 + ${modes}; ((4 + r cos v) cos u, (4 + r cos v) sin u, r sin v)`],
  ["a net of 90,000 points", "(u, v, sin(37u) cos(37v)/9); u, v in [0, 5.6]"],
  ["a surface with a pole", "z = 1/(x^2 + y^2) + sin(x y)/9"],
  ["a chirp that is refused", "y = sin(exp(x^2)); x in [0, 5.25]"],
].map(([name, input]) => ({ name, input }));

/** @param {{ input: string, tolerance?: number }} formula */
function cost({ input, tolerance = 1e-3 }) {
  const start = performance.now();
  try {
    describe(input, { tolerance, mixed: true });
  } catch {
    // A refusal takes its time too.
  }
  return performance.now() - start;
}

if (process.env.HARMONET_FORMULAS) {
  const more = JSON.parse(readFileSync(process.env.HARMONET_FORMULAS, "utf8")).map((own) => ({
    ...own,
    cost: cost(own),
  }));
  formulas.push(...more.sort((a, b) => b.cost - a.cost).slice(0, SLOWEST));
}

/** Runs in the page before it loads. The browser reports only tasks of 50 ms and more. */
function instrument() {
  Object.assign(WebGL2RenderingContext.prototype, { drawElements() {}, drawArraysInstanced() {} });
  window.tasks = [];
  new PerformanceObserver((list) => window.tasks.push(...list.getEntries().map((task) => task.duration))).observe({
    type: "longtask",
  });
}

const visitor = await Visitor.arrive({ prepare: (context) => context.addInitScript(instrument) });
const { page } = visitor;
const longest = () => page.waitForTimeout(600).then(() => page.evaluate(() => Math.max(0, ...window.tasks.splice(0))));

// A task that is known to be long shows that they are seen at all.
await page.evaluate(() =>
  setTimeout(() => {
    for (const end = performance.now() + 120; performance.now() < end;);
  }),
);
report("a task of 120 ms, as a check: ms", await longest(), { least: 120 });

for (const { name, input } of formulas) {
  await page.evaluate((text) => navigator.clipboard.writeText(text), input.slice(0, -KEYS));
  await page.focus("#formula");
  for (const key of ["Control+a", "Control+v"]) await page.keyboard.press(key);
  await page.keyboard.type(input.slice(-KEYS), { delay: MILLISECONDS_PER_KEY });
  const start = performance.now();
  await visitor.frames();
  const seconds = ((performance.now() - start) / 1000).toFixed(1);
  console.log(
    `${name}, after ${seconds} s: ${(await visitor.text("#problem")) || `${await visitor.text("#verdict")}, ${await visitor.text("#summary")}`}`,
  );
  report(`${name}: ms of the longest task, if over 50`, await longest(), { most: 100 });
}
await visitor.leave();
await browser.close();
