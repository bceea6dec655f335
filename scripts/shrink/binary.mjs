// Reads and replaces the function bodies of a wasm module.
// See https://webassembly.github.io/spec/core/binary/.

/** @typedef {{ op: number, numbers: number[], bytes: Uint8Array }} Instruction */
/**
 * A function, with the type of each parameter and local.
 * @typedef {{ parameters: number[], locals: number[], instructions: Instruction[] }} Code
 */

const HEADER = 8;
const SECTION = { type: 1, function: 3, code: 10, data: 11 };

class Reader {
  at = 0;

  /** @param {Uint8Array} bytes */
  constructor(bytes) {
    this.bytes = bytes;
  }

  get isDone() {
    return this.at >= this.bytes.length;
  }

  byte = () => this.bytes[this.at++] ?? 0;

  /** In LEB128. @type {() => number} */
  number = () => {
    const byte = this.byte();
    return byte < 128 ? byte : byte - 128 + 128 * this.number();
  };

  /** Bytes, after their count. */
  sized = () => {
    const size = this.number();
    return this.bytes.subarray(this.at, (this.at += size));
  };

  /** Items, after their count. @type {<T>(item: () => T) => T[]} */
  list = (item) => Array.from({ length: this.number() }, item);
}

/** In LEB128. @type {(number: number) => number[]} */
const encoded = (number) => (number < 128 ? [number] : [128 + (number % 128), ...encoded(number >>> 7)]);

/** @type {(bytes: Uint8Array) => Uint8Array} */
const sized = (bytes) => Buffer.concat([Buffer.from(encoded(bytes.length)), bytes]);

/** @type {(wasm: Uint8Array, id: number) => { start: number, end: number, content: Reader }} */
function section(wasm, id) {
  const reader = new Reader(wasm);
  for (reader.at = HEADER; !reader.isDone; reader.sized()) {
    if (reader.byte() === id) return { start: reader.at, content: new Reader(reader.sized()), end: reader.at };
  }
  throw new Error(`the wasm has no section ${id}`);
}

/**
 * The functions that a module defines.
 * @param {Uint8Array} wasm
 * @returns {Code[]}
 */
export function functionsOf(wasm) {
  const types = section(wasm, SECTION.type).content;
  const signatures = types.list(() => ({ form: types.byte(), parameters: types.sized(), results: types.sized() }));
  const declared = section(wasm, SECTION.function).content;
  const code = section(wasm, SECTION.code).content;
  declared.number();
  return code.list(() => ({
    parameters: [...(signatures[declared.number()]?.parameters ?? [])],
    ...decoded(code.sized()),
  }));
}

/**
 * What a module puts into its memory. The bytes are views of the wasm.
 * @param {Uint8Array} wasm
 */
export function dataOf(wasm) {
  const data = section(wasm, SECTION.data).content;
  return data.list(() => {
    const [mode, op, address, end] = [data.number(), data.byte(), data.number(), data.byte()];
    if (mode !== 0 || op !== OP.i32Const || end !== OP.end) throw new Error("the wasm has data with no fixed address");
    return { address, bytes: data.sized() };
  });
}

/** @type {(wasm: Uint8Array, change: (code: Code, place: number) => Code) => Uint8Array} */
export function rewritten(wasm, change) {
  const { start, end } = section(wasm, SECTION.code);
  const bodies = functionsOf(wasm).map((own, place) => bodyOf(change(own, place)));
  const code = Buffer.concat([Buffer.from(encoded(bodies.length)), ...bodies.map(sized)]);
  return Buffer.concat([wasm.subarray(0, start), sized(code), wasm.subarray(end)]);
}

export const TYPE = { i32: 0x7f, i64: 0x7e, f64: 0x7c };
export const OP = {
  ...{ unreachable: 0x00, block: 0x02, loop: 0x03, if: 0x04, else: 0x05, end: 0x0b },
  ...{ br: 0x0c, brIf: 0x0d, brTable: 0x0e, return: 0x0f, call: 0x10 },
  ...{ i32Store: 0x36, i32Const: 0x41, i64Const: 0x42, f64Const: 0x44, f64FromI32: 0xb7, memoryCopy: 0xfc0a },
  ...{ localGet: 0x20, localSet: 0x21, localTee: 0x22, globalGet: 0x23, globalSet: 0x24 },
};

/**
 * The instructions of WebAssembly 2.0, in ranges: the last opcode of each, with its prefix, and how many
 * numbers and then bytes follow it. A range without counts is not known.
 * @type {[last: number, numbers?: number, bytes?: number][]}
 */
// prettier-ignore
const OPERANDS = [
  [0x01, 0], [0x04, 1], [0x05, 0], [0x0a], [0x0b, 0], [0x0e, 1], [0x0f, 0], [0x10, 1], [0x11, 2], [0x19], // control
  [0x1b, 0], [0x1c, 2], [0x1f], [0x26, 1], [0x27], [0x3e, 2], [0x40, 1], // select, variables, memory
  [0x42, 1], [0x43, 0, 4], [0x44, 0, 8], [0xc4, 0], [0xcf], [0xd0, 1], [0xd1, 0], [0xd2, 1], [0xff], // numbers, references
  [0xfc07, 0], [0xfc09], [0xfc0a, 2], [0xfc0b, 1], [0xfc0e], [0xfc11, 1], [0xfcff], // bulk memory, tables
  [0xfd0b, 2], [0xfd0d, 0, 16], [0xfd14, 0], [0xfd22, 1], [0xfd53, 0], [0xfd5b, 3], [0xfd5d, 2], [0xfdff, 0], // vectors
];
const PREFIXES = [0xfc, 0xfd];

/** @param {Uint8Array} body */
function decoded(body) {
  const reader = new Reader(body);
  const locals = reader.list(() => Array(reader.number()).fill(reader.byte())).flat();
  /** @type {Instruction[]} */
  const instructions = [];
  while (!reader.isDone) {
    const start = reader.at;
    const first = reader.byte();
    const op = PREFIXES.includes(first) ? 256 * first + reader.number() : first;
    const [, count, bytes = 0] = OPERANDS.find(([last]) => op <= last) ?? [];
    if (count === undefined) throw new Error(`the wasm has an instruction that is not known: 0x${op.toString(16)}`);
    const numbers = op === OP.brTable ? reader.list(reader.number) : [];
    for (let read = 0; read < count; read++) numbers.push(reader.number());
    instructions.push({ op, numbers, bytes: body.subarray(start, (reader.at += bytes)) });
  }
  return { locals, instructions };
}

/** The numbers are written without a sign. @type {(op: number, ...numbers: number[]) => Instruction} */
export function instruction(op, ...numbers) {
  const opcode = op > 0xff ? [op >> 8, ...encoded(op % 256)] : [op];
  return { op, numbers, bytes: Uint8Array.of(...opcode, ...numbers.flatMap(encoded)) };
}

/** @param {Code} code */
export function bodyOf({ locals, instructions }) {
  const starts = [...locals.keys()].filter((place) => locals[place] !== locals[place - 1]);
  const runs = starts.flatMap((start, run) => [
    ...encoded((starts[run + 1] ?? locals.length) - start),
    locals[start] ?? 0,
  ]);
  return Buffer.concat([Buffer.from([...encoded(starts.length), ...runs]), ...instructions.map(({ bytes }) => bytes)]);
}
