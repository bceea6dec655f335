// The content of the output file.
import { Shape, type Solid, exportAll } from "../node.js";
import { sizeOf, widening } from "./fitting.js";
import { misuse } from "./flags.js";
import type { Messages } from "./messages.js";
import { unless } from "./refusals.js";
import { roundedUp } from "./report.js";
import { type Output, holdsTheNet } from "./request.js";

/** Every header lies well within this many bytes of the start. */
const HEADER_BYTES = 4096;
const ACCURACY = /Harmonet: ((?:exact|approximate),.*?(?: in|\d) (?:mm|cm|m|in))\b/;

interface Accuracy {
  /** In the words of the file's header, as "exact, in mm". */
  accuracy: string;
  /** From the true shape, where it is known. */
  deviation?: number;
}

function content(
  items: (Shape | Solid)[],
  { format, options }: Output,
  tolerance: number | undefined,
  messages: Messages,
): string | Uint8Array {
  const [only, second] = items;
  if (holdsTheNet(format) && only instanceof Shape && !second) return only.export(format);
  const within = (tolerance?: number) => exportAll(items, format, { ...options, tolerance });
  if (tolerance !== undefined || (format !== "step" && format !== "dxf")) return within(tolerance);
  // Above the degree that CAD reads, the package waits to be given a tolerance.
  return unless("limit", within) ?? widening({ within, size: () => Math.max(...items.map(sizeOf)) }, messages);
}

function accuracyOfNet(deviation = Number.MAX_VALUE): Accuracy {
  if (deviation === Number.MAX_VALUE) return { accuracy: "approximate" };
  return { accuracy: deviation === 0 ? "exact" : "approximate", deviation };
}

function accuracyInHeader(bytes: Buffer): Accuracy {
  const words = ACCURACY.exec(bytes.toString("latin1", 0, HEADER_BYTES))?.[1] ?? "approximate";
  const digits = words.startsWith("exact") ? "0" : /(?:deviation|within) (\d[^\s,]*)/.exec(words)?.[1];
  return {
    accuracy: words.replace(/(?<=deviation )\d\S*/, (measured) => roundedUp(Number(measured))),
    deviation: digits === undefined ? undefined : Number(digits),
  };
}

export function exported(
  items: (Shape | Solid)[],
  output: Output,
  tolerance: number | undefined,
  messages: Messages,
): Accuracy & { bytes: Buffer } {
  const isForPrinting = output.format === "stl" || output.format === "3mf";
  if (isForPrinting && items.some((item) => item instanceof Shape && item.axes.length === 1))
    misuse("a curve cannot be printed: --tube, --extrude or --revolve makes a part of it");
  const file = content(items, output, tolerance, messages);
  const bytes = typeof file === "string" ? Buffer.from(file) : Buffer.from(file.buffer, file.byteOffset, file.length);
  const isOpen = (item: Shape | Solid) =>
    item instanceof Shape && unless("argument", () => item.volume()) === undefined;
  if (isForPrinting && items.some(isOpen))
    messages.note({ message: "this surface bounds no solid, so it cannot be printed: --thicken gives it a wall" });
  const told = holdsTheNet(output.format) ? accuracyOfNet(items[0]?.deviation) : accuracyInHeader(bytes);
  if (tolerance === undefined && told.accuracy.includes("faceted"))
    messages.note({ message: "facets aim at a thousandth of the size: --tolerance sets a distance and checks it" });
  return { bytes, ...told };
}
