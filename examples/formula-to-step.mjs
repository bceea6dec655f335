// From a formula to a STEP file. Run: node formula-to-step.mjs torus.step
import { writeFileSync } from "node:fs";
import { describe } from "harmonet";

const torus = describe(`
  R = 20; r = 8
  x = (R + r cos v) cos u
  y = (R + r cos v) sin u
  z = r sin v
`);
const file = process.argv[2] ?? "torus.step";
writeFileSync(file, torus.export("step", { units: "mm", name: "Torus" }));
console.log(`${file}: a solid of ${torus.volume().toFixed(2)} mm³ from ${torus.counts.join(" × ")} control points`);
