// JavaScript owns every shape's data. Wasm holds copies of only the latest few, so its memory stays
// level with no finalizer and no free().
import type { Axis } from "./types.js";
import { Handle, add_to_batch } from "./wasm/harmonet.js";

/** A shape's data. Nothing outside the package ever sees its arrays. */
export interface Held {
  axes: Axis[];
  dimension: number;
  counts: number[];
  points: Float64Array;
  weights: Float64Array | null;
  deviation: number;
  handle?: Handle | undefined;
}

/** More than a program works on at a time, and few enough to keep wasm memory at some tens of MB. */
const MAX_SHAPES = 128;
const MAX_COORDINATES = 2_000_000;

/** Oldest first. */
const cached: Held[] = [];
let coordinates = 0;

function remember(held: Held, handle: Handle, inUse?: Held): Handle {
  coordinates += held.points.length;
  while (cached.length >= MAX_SHAPES || coordinates > MAX_COORDINATES) {
    const [oldest] = cached.splice(cached[0] === inUse ? 1 : 0, 1);
    if (!oldest) break;
    oldest.handle?.free();
    oldest.handle = undefined;
    coordinates -= oldest.points.length;
  }
  cached.push(held);
  held.handle = handle;
  return handle;
}

export function upload({ axes, points, weights, deviation }: Omit<Held, "dimension" | "counts">): Handle {
  const flat = axes.map((axis) => ({ ...axis, exponents: axis.exponents?.flat() ?? [] }));
  return new Handle(flat, points, weights, deviation);
}

/** The shape in wasm, good until the next one is cached. `inUse` is spared. */
export function handleOf(held: Held, inUse?: Held): Handle {
  return held.handle ?? remember(held, upload(held), inUse);
}

/** Sends shapes ahead of a call that takes any number of them. None of the caller's code may run in between. */
export function send(shapes: readonly Held[]): void {
  for (const held of shapes) add_to_batch(handleOf(held));
}

/** Takes charge of a shape that wasm has just made. */
export function adopt(handle: Handle): Held {
  const held = handle.record() as Held;
  remember(held, handle);
  return held;
}

/** For when the instance that the handles point into is given up. */
export function forgetHandles(): void {
  for (const held of cached.splice(0)) held.handle = undefined;
  coordinates = 0;
}
