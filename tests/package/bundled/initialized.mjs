import init, { describe, tube } from "harmonet";

await init(await new Response(process.stdin).arrayBuffer());
console.log(tube(describe("(2 cos t, 2 sin t)"), 1).volume().toFixed(3));
