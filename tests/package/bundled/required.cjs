/* eslint-disable @typescript-eslint/no-require-imports */
const { describe, init, tube } = require("harmonet");

init().then(() => console.log(tube(describe("(2 cos t, 2 sin t)"), 1).volume().toFixed(3)));
