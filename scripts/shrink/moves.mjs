// Writes the moves of structs, which `llvm.mjs` has LLVM leave as `memory.copy`.
//
// That instruction is slow, since engines leave wasm for it, and loads and stores are long. So most moves
// become a call of a function for just that size.
import binaryen from "binaryen";
import { instruction, OP, rewritten, TYPE } from "./binary.mjs";

/** @typedef {import("./binary.mjs").Code} Code */
/** @typedef {import("./binary.mjs").Instruction} Instruction */

/** In bytes. Few structs are larger. */
const LARGEST = 96;
/** In instructions. The moves that run most are in short functions, such as `push`, so those make no call. */
const SHORT = 100;
/** The opcodes for each width. */
const ACCESSES = [
  { width: 16, load: 0xfd00, store: 0xfd0b },
  { width: 8, load: 0x29, store: 0x37 },
  { width: 4, load: 0x28, store: 0x36 },
  { width: 1, load: 0x2d, store: 0x3a },
];

/**
 * For before Binaryen, which removes the functions that are not called.
 * @param {Uint8Array} wasm
 */
export function withMovesAsCalls(wasm) {
  const module = binaryen.readBinary(wasm);
  const first = module.getNumFunctions();
  const { local, memory, i32 } = module;
  for (let size = 0; size <= LARGEST; size++) {
    const body = memory.copy(local.get(0, binaryen.i32), local.get(1, binaryen.i32), i32.const(size));
    module.addFunction(`move${size}`, binaryen.createType([binaryen.i32, binaryen.i32]), binaryen.none, [], body);
  }
  /** Binaryen makes one load and one store of a move that needs no more. @param {number} size */
  const call = (size) =>
    ACCESSES.some(({ width }) => width === size) ? undefined : [instruction(OP.call, first + size)];
  return rewritten(module.emitBinary(), (code) => (code.instructions.length < SHORT ? code : withMoves(code, call)));
}

/**
 * For the moves that are left, and so for those in the functions that the others call.
 * @param {Code} code
 */
export function withMovesInPlace(code) {
  const target = code.parameters.length + code.locals.length;
  const source = target + 1;
  return withMoves({ ...code, locals: [...code.locals, TYPE.i32, TYPE.i32] }, (size) => {
    const whole = ACCESSES.find(({ width }) => width === size);
    if (whole) return [instruction(whole.load, 0, 0), instruction(whole.store, 0, 0)];
    const loads = [instruction(OP.localSet, source), instruction(OP.localSet, target)];
    const stores = [];
    let offset = 0;
    for (const { width, load, store } of ACCESSES) {
      for (; offset + width <= size; offset += width) {
        loads.push(instruction(OP.localGet, target), instruction(OP.localGet, source), instruction(load, 0, offset));
        stores.unshift(instruction(store, 0, offset));
      }
    }
    // All is read before anything is written, since the two places may overlap.
    return [...loads, ...stores];
  });
}

/** @type {(code: Code, move: (size: number) => Instruction[] | undefined) => Code} */
function withMoves(code, move) {
  /** @type {Instruction[]} */
  const instructions = [];
  for (const own of code.instructions) {
    const last = instructions.at(-1);
    const size = own.op === OP.memoryCopy && last?.op === OP.i32Const ? last.numbers[0] : undefined;
    const written = size !== undefined && size <= LARGEST && move(size);
    if (written) instructions.splice(-1, 1, ...written);
    else instructions.push(own);
  }
  return { ...code, instructions };
}
