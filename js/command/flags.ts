// The words of the command line, sorted by flag.
import { parseArgs } from "node:util";
import { Failure } from "./failure.js";

const SWITCH = { type: "boolean" } as const;
const VALUE = { type: "string" } as const;
const VALUES = { type: "string", multiple: true } as const;

const FLAGS = {
  set: VALUES,
  range: VALUES,
  degrees: SWITCH,
  only: VALUE,
  tolerance: VALUE,
  exact: SWITCH,
  tube: VALUE,
  "inner-radius": VALUE,
  sweep: VALUE,
  twist: VALUE,
  extrude: VALUE,
  revolve: VALUE,
  angle: VALUE,
  thicken: VALUE,
  side: VALUE,
  offset: VALUE,
  hole: VALUES,
  output: { ...VALUE, short: "o" },
  format: VALUE,
  units: VALUE,
  name: VALUE,
  up: VALUE,
  curves: VALUE,
  flat: SWITCH,
  "max-degree": VALUE,
  json: SWITCH,
  quiet: { ...SWITCH, short: "q" },
  help: { ...SWITCH, short: "h" },
  version: SWITCH,
} as const;

export type Flags = ReturnType<typeof parseArgs<{ options: typeof FLAGS }>>["values"];

export function misuse(message: string): never {
  throw new Failure("argument", message);
}

function unknown(word: string): never {
  if (!/^--?[a-z][\w-]*(=|$)/i.test(word)) misuse(`put -- before a formula that starts with a minus sign`);
  const start = word.replace(/^-+/, "").slice(0, 3).toLowerCase();
  const alike = Object.keys(FLAGS).find((name) => name.startsWith(start));
  misuse(`there is no option ${word}: ${alike ? `did you mean --${alike}?` : "--help lists them"}`);
}

export function readFlags(args: string[]): { flags: Flags; inputs: string[] } {
  // The strict mode would take the value in `--offset -2` for a flag, so its checks are made here.
  const { values, positionals, tokens } = parseArgs({ args, options: FLAGS, strict: false, tokens: true });
  const seen = new Set<string>();
  for (const token of tokens) {
    if (token.kind !== "option") continue;
    const { name, rawName, value, inlineValue, index } = token;
    const flag = Object.hasOwn(FLAGS, name) ? FLAGS[name as keyof Flags] : unknown(args[index] ?? rawName);
    if (flag.type === "boolean") {
      if (value !== undefined) misuse(`${rawName} takes no value`);
      continue;
    }
    if (!value || (!inlineValue && /^-(-.*|[oqh])$/.test(value))) misuse(`${rawName} needs a value`);
    if (seen.has(name) && !("multiple" in flag)) misuse(`${rawName} is given twice`);
    seen.add(name);
  }
  return { flags: values as Flags, inputs: positionals };
}
