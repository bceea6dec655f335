/** The only thing that the package throws. The instance stays usable afterwards. */
export class HarmonetError extends Error {
  override readonly name: string = "HarmonetError";
  /** The class of the cause. */
  readonly code:
    "syntax" | "not-exact" | "pole" | "domain" | "limit" | "argument" | "format" | "uninitialized" | "internal";
  /** Where in the formula's text, in JavaScript string offsets. For a list of coordinates, in the one that the message names. */
  declare readonly span?: [number, number];
  /** The largest radius, thickness, distance or scale of a profile that works, where the given one folds a part and a smaller one would not. */
  declare readonly largestValue?: number;

  constructor(
    code: HarmonetError["code"],
    message: string,
    details: { span?: [number, number]; cause?: unknown; largestValue?: number } = {},
  ) {
    super(message, "cause" in details ? { cause: details.cause } : undefined);
    this.code = code;
    if (details.span) this.span = details.span;
    if (details.largestValue !== undefined) this.largestValue = details.largestValue;
  }
}
