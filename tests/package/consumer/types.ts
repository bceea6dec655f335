import init, { HarmonetError, Shape, describe, examples, type DescribeOptions, type Mesh } from "harmonet";

await init();
const options: DescribeOptions = { order: { u: 2 }, domain: { u: [0, "pi"] }, ...examples[0]?.options };
const shape: Shape = describe({ coordinates: ["cos u", "sin u", "cos v"] }, options);
export const mesh: Mesh = new Shape(shape).mesh({ segments: [4, 8] });
export const files: [string, Uint8Array] = [shape.export("step"), shape.export("stl")];
export const spanOf = (error: unknown): [number, number] | undefined =>
  error instanceof HarmonetError ? error.span : undefined;
// @ts-expect-error There is no such format.
shape.export("iges");
