import { describe, tube } from "harmonet";

console.log(tube(describe("(2 cos t, 2 sin t)"), 1).volume().toFixed(3));
