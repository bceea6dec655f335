// From formulas to the shapes and solids that are asked for.
import {
  type Note,
  type Shape,
  Solid,
  describe,
  extrude,
  readFormula,
  revolve,
  sweep,
  thicken,
  tube,
} from "../node.js";
import { Failure, type Source } from "./failure.js";
import { fitted, sizeOf, widening } from "./fitting.js";
import { misuse } from "./flags.js";
import { type Input, readInputs } from "./input.js";
import type { Messages } from "./messages.js";
import { about, unless } from "./refusals.js";
import { type Part, type Request, writesMillimetresUnasked } from "./request.js";

export interface Described {
  name: string;
  source: Source;
  /** The formula as it was read. A stored shape has none. */
  formula?: string;
  shape: Shape;
}

export interface Made extends Described {
  /** The shape itself, or what the offset and the part have made of it. */
  results: (Shape | Solid)[];
}

/** Each step that may approximate gets an equal share, so that their sum is within what was asked for. */
function toleranceOfAStep({ tolerance, offset, part, output }: Request): number | undefined {
  const steps = 1 + [offset, part, output].filter((step) => step !== undefined).length;
  return tolerance && tolerance / steps;
}

/** A closed curve may grow round a hollow, and shrink into islands. */
function profiles(curves: Shape[], offset = 0): Shape[][] {
  if (offset <= 0 || curves.length === 1) return curves.map((curve) => [curve]);
  return [[...curves].sort((a, b) => b.area() - a.area())];
}

function solids(part: Part, shapes: Shape[], tools: Shape[], offset?: number, tolerance?: number): Solid[] {
  const options = { ...part, tolerance };
  switch (options.kind) {
    case "tube":
      return shapes.map((path) => tube(path, options.radius, options));
    case "sweep":
      return shapes.map((path) => sweep(path, tools, options));
    case "thicken":
      return shapes.map((patch) => thicken(patch, options.thickness, options));
    case "extrude":
      return profiles(shapes, offset).map((own) => extrude([...own, ...tools], options.height, options));
    case "revolve":
      return profiles(shapes, offset).map((own) => revolve([...own, ...tools], options));
  }
}

export class Maker {
  /** For each formula, its notes on the constants of --set that it does not use. */
  readonly #unusedConstants: string[][] = [];

  constructor(
    private readonly request: Request,
    private readonly messages: Messages,
  ) {}

  async make(): Promise<Made[]> {
    const { part, holes, reading } = this.request;
    const inputs = await this.#chosenInputs();
    if (inputs.some((input) => input.isFourier) && writesMillimetresUnasked(this.request))
      this.messages.note({ message: "Fourier files are mostly in metres, but the output says mm: add --units m" });
    const tools: Described[] = [];
    if (part?.kind === "sweep") tools.push(await this.#curve(part.profile, "profile"));
    for (const [index, hole] of holes.entries()) tools.push(await this.#curve(hole, `hole ${index + 1}`));
    const curves = tools.map((tool) => tool.shape);
    const made = inputs.map((input, index) => {
      this.messages.progress(`working on ${input.name}`, index, inputs.length);
      const described = this.#described(input, reading);
      return { ...described, results: about(input.source, () => this.#results(described, curves)) };
    });
    const [first = [], ...others] = this.#unusedConstants;
    for (const message of first.filter((own) => others.every((notes) => notes.includes(own))))
      this.messages.note({ message });
    // With no part to cut them from, holes are more curves in a drawing.
    return part ? made : [...made, ...tools.map((tool) => ({ ...tool, results: [tool.shape] }))];
  }

  async #chosenInputs(): Promise<Input[]> {
    const { input, only, reading } = this.request;
    const all = await readInputs(input, "formula", reading.angles);
    return only ? [all[only - 1] ?? misuse(`--only ${only} is past the last formula, which is ${all.length}`)] : all;
  }

  async #curve(word: string, name: string): Promise<Described> {
    const [input, second] = await readInputs(word, name, this.request.reading.angles);
    if (!input || second) misuse(`the ${name} must be one curve, and ${word} holds several`);
    this.messages.progress(`working on the ${name}`);
    return this.#described({ ...input, name }, { ...this.request.reading, domain: undefined });
  }

  #described({ name, source, notes, stored }: Input, reading: Request["reading"]): Described {
    if (stored) return { name, source, shape: stored };
    return about(source, () => {
      const read = readFormula(source.text, reading);
      const isOfAFlag = (note: Note) => note.code === "unused" && !note.span;
      this.#unusedConstants.push(read.notes.filter(isOfAFlag).map((note) => note.message));
      for (const note of [...notes, ...read.notes.filter((own) => !isOfAFlag(own))])
        this.messages.note({ ...note, source });
      return { name, source, formula: read.text, shape: this.#shape(source, reading) };
    });
  }

  #shape(source: Source, reading: Request["reading"]): Shape {
    const [text, options] = [source.text, { ...reading, mixed: true }];
    if (this.request.mustBeExact) return describe(text, options);
    const tolerance = toleranceOfAStep(this.request);
    if (tolerance) return describe(text, { ...options, tolerance });
    return (
      unless("limit", () => unless("not-exact", () => describe(text, options))) ??
      fitted(source, options, this.messages)
    );
  }

  #results({ shape, source }: Described, tools: Shape[]): (Shape | Solid)[] {
    const { offset, part } = this.request;
    const within = (tolerance?: number) => {
      const shapes = offset === undefined ? [shape] : shape.offset(offset, { tolerance });
      return part ? solids(part, shapes, tools, offset, tolerance) : shapes;
    };
    const step = { within, byDefault: within, size: () => sizeOf(shape), source };
    const tolerance = toleranceOfAStep(this.request);
    const results = tolerance ? within(tolerance) : widening(step, this.messages);
    if (results.length === 0) throw new Failure("domain", `an offset of ${offset} leaves nothing of the curve`, source);
    if (results.some((own) => own instanceof Solid && own.overlaps))
      this.messages.note({ message: "the part runs into itself, so its volume counts some places twice", source });
    return results;
  }
}
