// Numbers a function's locals anew, so that like code has like bytes and gzip finds it.
//
// Compilers number locals from the last parameter up, and reuse any that is free. Here each type starts at the same
// number in every function, the stack frame's address has a number of its own, and the busiest values come first.
// This is register allocation by priority: Chow and Hennessy, ACM TOPLAS 12(4), 1990.
import { instruction, OP, TYPE } from "./binary.mjs";

/**
 * The first number for each type, past what most functions need for their parameters and the types before it.
 * Wider gaps save a little more, but each unused local takes room on the engine's stack.
 */
const FIRST = { [TYPE.i32]: 8, [TYPE.i64]: 20, [TYPE.f64]: 32 };
const FIRST_OF_OTHERS = 24;
const FRAME = 11;
/** The count of parameters and locals is rounded up to a multiple of this, so that few lists of locals differ. */
const COUNT_STEP = 8;

/** @typedef {import("./binary.mjs").Instruction} Instruction */
/**
 * What a local holds from some writes to the reads that they reach. Place `n` is just before instruction `n`.
 * @typedef {{ local: number, places: number[], uses: number[] }} Value
 */

/**
 * For each place, the instructions that may have run last.
 * @param {Instruction[]} instructions
 */
function sourcesOf(instructions) {
  /** @type {number[][]} */
  const sources = [[]];
  /** The open blocks, innermost first. `jumps` lead to a block's label, and `skips` past the arm of an `if`. */
  const open = [{ op: OP.block, jumps: /** @type {number[]} */ ([]), skips: /** @type {number[]} */ ([]) }];
  for (const [at, { op, numbers }] of instructions.entries()) {
    const next = [OP.unreachable, OP.br, OP.brTable, OP.return, OP.else].includes(op) ? [] : [at];
    sources.push(next);
    if (op === OP.block || op === OP.loop || op === OP.if) {
      open.unshift({ op, jumps: op === OP.loop ? next : [], skips: op === OP.if ? [at] : [] });
    } else if (op === OP.br || op === OP.brIf || op === OP.brTable) {
      for (const depth of numbers) open[depth]?.jumps.push(at);
    } else if (op === OP.else) {
      open[0]?.jumps.push(at);
      next.push(...(open[0]?.skips.splice(0) ?? []));
    } else if (op === OP.end) {
      const block = open.shift();
      if (block && block.op !== OP.loop) next.push(...block.jumps, ...block.skips);
    }
  }
  return sources;
}

/**
 * Follows each read back to its writes. Uses that meet on the way are of one value.
 * @param {Instruction[]} instructions
 */
function valuesOf(instructions) {
  const sources = sourcesOf(instructions);
  /** By local, then by place. @type {Map<number, Value>[]} */
  const held = [];
  /** @type {(at: number, local: number) => boolean} */
  const writes = (at, local) => {
    const { op, numbers } = instructions[at] ?? {};
    return (op === OP.localSet || op === OP.localTee) && numbers?.[0] === local;
  };
  for (const [at, { op, numbers }] of instructions.entries()) {
    if (op < OP.localGet || op > OP.localTee) continue;
    const [local = 0] = numbers;
    const holders = (held[local] ??= new Map());
    /** @type {Value} */
    let value = { local, places: [], uses: [at] };
    const reached = [op === OP.localGet ? at : at + 1];
    for (const place of reached) {
      const met = holders.get(place);
      if (!met) {
        holders.set(place, value);
        value.places.push(place);
        reached.push(...(sources[place] ?? []).filter((source) => !writes(source, local)));
      } else if (met !== value) {
        for (const own of value.places) holders.set(own, met);
        met.places.push(...value.places);
        met.uses.push(...value.uses);
        value = met;
      }
    }
  }
  return [...new Set(held.flatMap((holders) => [...holders.values()]))];
}

/**
 * @param {import("./binary.mjs").Code} code
 * @param {boolean} isDense whether to leave no number out. Until an engine has optimized a function, it clears
 *   all its locals at each call.
 */
export function renumbered({ parameters, locals, instructions }, isDense) {
  const types = [...parameters, ...locals];
  // The only global that is written is the stack pointer, first with the frame's address.
  const frameUse = instructions.findIndex(({ op }) => op === OP.globalSet) - 1;
  const values = valuesOf(instructions)
    .filter(({ local, places }) => local >= parameters.length || !places.includes(0))
    .map(({ local, places, uses }) => {
      const type = types[local] ?? TYPE.i32;
      return uses.includes(frameUse)
        ? { type, places, uses, first: FRAME, priority: Number.MAX_VALUE }
        : { type, places, uses, first: FIRST[type] ?? FIRST_OF_OTHERS, priority: uses.length ** 2 / places.length };
    });

  /** The new locals, by number, with the places where they hold a value. @type {{ type: number, taken: Set<number> }[]} */
  const slots = [];
  /** @type {Map<number, Instruction>} */
  const changed = new Map();
  for (const { type, places, uses, first } of values.sort((a, b) => b.priority - a.priority)) {
    for (let number = Math.max(isDense ? 0 : first, parameters.length); ; number++) {
      const slot = (slots[number] ??= { type, taken: new Set() });
      if (slot.type !== type || places.some((place) => slot.taken.has(place))) continue;
      for (const place of places) slot.taken.add(place);
      for (const at of uses) changed.set(at, instruction(instructions[at]?.op ?? OP.localGet, number));
      break;
    }
  }
  const declared = Array.from(slots.slice(parameters.length), (slot) => slot?.type ?? TYPE.i32);
  const last = isDense ? undefined : declared.at(-1);
  while (last && (parameters.length + declared.length) % COUNT_STEP > 0) declared.push(last);
  return { parameters, locals: declared, instructions: instructions.map((own, at) => changed.get(at) ?? own) };
}
