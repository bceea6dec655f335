// Moves the call of a panic next to the check that leads to it.
//
// LLVM opens a block for each check, and puts the calls after the ends of all those blocks. As `if (check) call`,
// one bounds check has nearly the bytes of any other.
import { instruction, OP } from "./binary.mjs";

const NO_RESULT = 0x40;

/**
 * Copies each call. Binaryen then removes the original, which nothing reaches, and its block.
 * @param {import("./binary.mjs").Code} code
 */
export function withPanicsInPlace(code) {
  const { instructions } = code;
  const replaced = instructions.map((own) => [own]);
  /** The open blocks, innermost first, with the places of the branches to each. @type {{ op: number, jumps: number[] }[]} */
  const open = [];
  for (const [at, { op, numbers }] of instructions.entries()) {
    if (op === OP.block || op === OP.loop || op === OP.if) open.unshift({ op, jumps: [] });
    if (op === OP.br || op === OP.brIf || op === OP.brTable) for (const depth of numbers) open[depth]?.jumps.push(at);
    if (op !== OP.end) continue;
    const { op: opening, jumps = [] } = open.shift() ?? {};
    const [jump = 0] = jumps;
    if (opening !== OP.block || jumps.length !== 1 || instructions[jump]?.op !== OP.brIf) continue;
    // The opcodes up to that of `return` are those of control.
    let last = at + 1;
    while ((instructions[last]?.op ?? 0) > OP.return) last++;
    if (instructions[last]?.op !== OP.unreachable) continue;
    replaced[jump] = [instruction(OP.if, NO_RESULT), ...instructions.slice(at + 1, last + 1), instruction(OP.end)];
  }
  return { ...code, instructions: replaced.flat() };
}
