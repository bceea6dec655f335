import init, {
  HarmonetError,
  Shape,
  describe,
  examples,
  exportAll,
  extrude,
  type DescribeOptions,
  type Mesh,
  type Solid,
} from "harmonet";

await init();
const options: DescribeOptions = { order: { u: 2 }, domain: { u: [0, "pi"] }, ...examples[0]?.options };
const shape: Shape = describe({ coordinates: ["cos u", "sin u", "cos v"] }, options);
export const mesh: Mesh = new Shape(shape).mesh({ segments: [4, 8] });
export const files: [string, Uint8Array] = [shape.export("step"), shape.export("stl")];
const solid: Solid = extrude(describe("(cos t, sin t)").offset(1), 2, { twist: 1 });
export const both: Uint8Array = exportAll([solid, shape], "3mf");
export const spanOf = (error: unknown): [number, number] | undefined =>
  error instanceof HarmonetError ? error.span : undefined;
// @ts-expect-error There is no such format.
shape.export("iges");
