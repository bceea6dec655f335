import { cad, fileContent, tolerance } from "./arguments.js";
import { type Held, send } from "./cache.js";
import * as check from "./check.js";
import { HarmonetError } from "./error.js";
import { guarded } from "./runtime.js";
import type { CadOptions, Mesh } from "./types.js";
import * as wasm from "./wasm/harmonet.js";

/** @internal A solid's data, which only wasm reads. A lone shape has the layout [0]. */
export interface Body {
  skins: Held[];
  layout: number[];
}

type Made = Body & Pick<Solid, "deviation" | "overlaps">;

/** @internal From what wasm has made. */
export let solidOf: (made: unknown) => Solid;
/** @internal The data of an argument, if it is a solid. */
export let bodyOf: (value: unknown) => Body | undefined;

/** Data on its way into the constructor. */
let pending: Made | undefined;

/** @internal */
export function fileOf(bodies: Body[], format: unknown, options: unknown): string | Uint8Array {
  const [checkedFormat, checkedOptions] = [check.text(format, "the format"), cad(options)];
  const layouts = Float64Array.from(bodies.flatMap((body) => body.layout));
  send(bodies.flatMap((body) => body.skins));
  return fileContent(checkedFormat, wasm.file_of_batch(layouts, checkedFormat, checkedOptions));
}

/** A closed body, as `tube`, `sweep`, `extrude`, `revolve` and `thicken` make it. Immutable, with nothing to free. */
export class Solid {
  readonly #made: Made;
  /** 0 if exact. Else a bound on the distance from the part that was asked for, plus the deviations of its shapes. */
  readonly deviation: number;
  /** Whether distant parts of it run into each other, as in a thickened Klein bottle. Its volume then counts them twice. */
  readonly overlaps: boolean;

  static {
    solidOf = (made) => {
      pending = made as Made;
      return new Solid();
    };
    bodyOf = (value) => (typeof value === "object" && value !== null && #made in value ? value.#made : undefined);
  }

  private constructor() {
    if (!pending) throw new HarmonetError("argument", "a Solid is made by tube, sweep, extrude, revolve or thicken");
    this.#made = pending;
    pending = undefined;
    this.deviation = this.#made.deviation;
    this.overlaps = this.#made.overlaps;
    Object.freeze(this);
  }

  /** The arguments are checked first, since nothing may run between sending the skins and the call. */
  #with<A extends unknown[], T>(checkedArguments: A, call: (layout: Float64Array, ...all: A) => T): T {
    send(this.#made.skins);
    return call(Float64Array.from(this.#made.layout), ...checkedArguments);
  }

  /** What it encloses. */
  volume(): number {
    return guarded(() => this.#with([], wasm.solid_volume));
  }

  /** Of all its faces, those of bores and hollows too. */
  area(): number {
    return guarded(() => this.#with([], wasm.solid_area));
  }

  /** The box that it touches on every side. */
  bounds(): { min: number[]; max: number[] } {
    return guarded(() => this.#with([], wasm.solid_bounds) as { min: number[]; max: number[] });
  }

  /** An affine map, as three rows of four numbers. It may mirror, but not flatten. */
  transform(rows: number[][]): Solid {
    return guarded(() => {
      const { flat, width } = check.rows(rows, "the rows");
      return solidOf({ ...(this.#with([flat, width], wasm.solid_transform) as Made), overlaps: this.overlaps });
    });
  }

  /** Watertight and facing outward. A crease has a vertex for each side. With no tolerance it is smooth to the eye, as a shape's is. */
  mesh(options?: { tolerance?: number }): Mesh {
    return guarded(() => this.#with([tolerance(options)], wasm.solid_mesh) as Mesh);
  }

  /** The text of a file. */
  export(format: "step" | "obj", options?: CadOptions): string;
  /** The bytes of a file. */
  export(format: "stl" | "glb" | "3mf", options?: CadOptions): Uint8Array;
  export(format: string, options?: CadOptions): string | Uint8Array {
    return guarded(() => fileOf([this.#made], format, options));
  }
}
