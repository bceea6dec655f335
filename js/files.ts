import * as check from "./check.js";
import { guarded } from "./runtime.js";
import { type Shape, heldBy } from "./shape.js";
import { type Body, type Solid, bodyOf, fileOf } from "./solid.js";
import type { CadOptions } from "./types.js";

/** The text of one file that holds several things, each where it stands. */
export function exportAll(
  items: readonly (Shape | Solid)[],
  format: "step" | "dxf" | "svg" | "obj",
  options?: CadOptions,
): string;
/** The bytes of one file that holds several things, each where it stands. */
export function exportAll(
  items: readonly (Shape | Solid)[],
  format: "stl" | "glb" | "3mf",
  options?: CadOptions,
): Uint8Array;
/** Several things in one file. CSV and JSON hold only one. */
export function exportAll(items: readonly (Shape | Solid)[], format: string, options?: CadOptions): string | Uint8Array;
export function exportAll(
  items: readonly (Shape | Solid)[],
  format: string,
  options?: CadOptions,
): string | Uint8Array {
  return guarded(() => {
    const body = (item: unknown, what: string): Body => bodyOf(item) ?? { skins: [heldBy(item, what)], layout: [0] };
    return fileOf(check.list(items, "the items", body), format, options);
  });
}
