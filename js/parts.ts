// The calls that make a solid.
import { type Held, send } from "./cache.js";
import * as check from "./check.js";
import { guarded } from "./runtime.js";
import { type Shape, heldBy } from "./shape.js";
import { type Solid, solidOf } from "./solid.js";
import type { Within } from "./types.js";
import { make_solid } from "./wasm/harmonet.js";

/** One closed plane curve, or an outline followed by its holes. */
export type Profile = Shape | readonly Shape[];

function loops(profile: unknown): Held[] {
  return Array.isArray(profile)
    ? check.list(profile, "the profile's curves", heldBy)
    : [heldBy(profile, "the profile")];
}

/** Each kind reads at most one number and one word of its options, beside the tolerance. */
function make(
  kind: string,
  shapes: Held[],
  size: number,
  given: unknown,
  keys: { number?: string; word?: string },
): Solid {
  const options = check.options(given);
  const option = <T>(key: string | undefined, checked: (value: unknown, what: string) => T) =>
    key === undefined ? undefined : check.optional(options[key], `the option ${key}`, checked);
  const [extra, word] = [option(keys.number, check.number), option(keys.word, check.text)];
  const tolerance = option("tolerance", check.number);
  send(shapes);
  return solidOf(make_solid(kind, size, extra, word ?? "", tolerance));
}

/** A round wire along a curve, or with `innerRadius` a pipe. Corners are mitred, and ends get plane caps. */
export function tube(path: Shape, radius: number, options?: Within & { innerRadius?: number }): Solid {
  return guarded(() =>
    make("tube", [heldBy(path, "the path")], check.number(radius, "the radius"), options, { number: "innerRadius" }),
  );
}

/**
 * The profile's origin runs along the path, and its plane stays across it. At the start its y points up towards z,
 * and its x to the left. `twist` is in radians, over the whole path.
 */
export function sweep(path: Shape, profile: Profile, options?: Within & { twist?: number }): Solid {
  return guarded(() => make("sweep", [heldBy(path, "the path"), ...loops(profile)], 0, options, { number: "twist" }));
}

/** From z = 0 up. Exact without a `twist`, which is in radians about the z axis. */
export function extrude(profile: Profile, height: number, options?: Within & { twist?: number }): Solid {
  return guarded(() =>
    make("extrude", loops(profile), check.number(height, "the height"), options, { number: "twist" }),
  );
}

/** About the profile's x or y axis (default y), by default a whole turn. An open curve is closed off to that axis. Exact. */
export function revolve(profile: Profile, options?: { about?: "x" | "y"; angle?: number }): Solid {
  return guarded(() => make("revolve", loops(profile), 0, options, { number: "angle", word: "about" }));
}

/** Half the thickness to each side, unless one is named. The front is where the normals point. */
export function thicken(patch: Shape, thickness: number, options?: Within & { side?: "front" | "back" }): Solid {
  return guarded(() =>
    make("thicken", [heldBy(patch, "the patch")], check.number(thickness, "the thickness"), options, { word: "side" }),
  );
}
