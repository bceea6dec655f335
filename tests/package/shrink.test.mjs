// The rewriting of the wasm, on small modules that run before and after it.
import assert from "node:assert/strict";
import { test } from "node:test";
import binaryen from "binaryen";
import { rewritten } from "../../scripts/shrink/binary.mjs";
import { inOneOrder } from "../../scripts/shrink/order.mjs";
import { erasePlaces, ignorePlaces } from "../../scripts/shrink/places.mjs";

const compiled = (text) => binaryen.parseText(`(module (memory (export "memory") 1) ${text})`);
const started = (wasm, imports) => new WebAssembly.Instance(new WebAssembly.Module(wasm), imports).exports;

test("operands in one order give the same results", () => {
  const signed = ["lt", "gt", "le", "ge", "div", "shr"].flatMap((name) => [`${name}_s`, `${name}_u`]);
  const whole = ["eq", "ne", "add", "sub", "mul", "and", "or", "xor", "shl", ...signed];
  const real = ["eq", "ne", "add", "sub", "mul", "div", "lt", "gt", "le", "ge", "copysign"];
  for (const [type, names, values] of [
    ["i32", whole, [-7, 1, 3]],
    ["i64", whole, [-7n, 1n, 3n]],
    ["f64", real, [-7, -0, 0, 3, NaN]],
  ]) {
    for (const name of names) {
      const result = /^(eq|ne|[lg][te])/.test(name) ? "i32" : type;
      const body = `(${type}.${name} (local.get 0) (local.get 1))`;
      const wasm = compiled(`(func (export "run") (param ${type} ${type}) (result ${result}) ${body})`).emitBinary();
      const [before, after] = [started(wasm), started(rewritten(wasm, inOneOrder))];
      for (const a of values) for (const b of values) assert.equal(after.run(a, b), before.run(a, b), body);
    }
  }
});

test("stores in one order leave the same memory, also where they overlap", () => {
  const kinds = ["i32.store", "i64.store", "f64.store", "i32.store8", "i32.store16", "i64.store16", "i64.store32"];
  let seed = 1;
  const below = (count) => (seed = (seed * 48271) % 0x7fffffff) % count;
  let changed = 0;
  for (let round = 0; round < 300; round++) {
    const stores = Array.from({ length: 6 }, () => {
      const kind = kinds[below(kinds.length)];
      return `(${kind} offset=${below(24)} (local.get ${below(5) ? 0 : 1}) (${kind.slice(0, 3)}.const ${-below(1e9)}))`;
    });
    const wasm = compiled(`(func (export "run") (param i32 i32) ${stores.join(" ")})`).emitBinary();
    const sorted = rewritten(wasm, inOneOrder);
    const [before, after] = [started(wasm), started(sorted)];
    for (const { run } of [before, after]) run(0, 4);
    assert.deepEqual(new Uint8Array(after.memory.buffer, 0, 40), new Uint8Array(before.memory.buffer, 0, 40));
    changed += Buffer.compare(wasm, sorted) !== 0;
  }
  assert.ok(changed > 200);
});

test("a place and its file's name are erased, and other text and its addresses stay", () => {
  const words = (...all) => all.map((word) => `\\${word.toString(16).padStart(2, "0")}\\00\\00\\00`).join("");
  const data = `${words(64, 4, 9, 9, 69, 5, 9, 9)}a.rs\\00hello\\00`;
  const wasm = compiled(`(data (i32.const 32) "${data}")`).emitBinary();
  const expected = new Uint8Array(started(wasm).memory.buffer).fill(0, 32, 48).fill(0, 64, 68);
  erasePlaces(wasm);
  assert.deepEqual(new Uint8Array(started(wasm).memory.buffer), expected);
});

test("a failed check of bounds still stops the call, through the report if there is one", () => {
  const check = `
    (func $core::panicking::panic_bounds_check (param i32 i32 i32) (unreachable))
    (func (export "run") (call $core::panicking::panic_bounds_check (i32.const 1) (i32.const 0) (i32.const 32)))`;
  const report = `(func (export "out_of_bounds") (i32.store (i32.const 0) (i32.const 1)))`;
  for (const [text, reports] of [
    [check, 0],
    [check + report, 1],
  ]) {
    const module = compiled(text);
    ignorePlaces(module);
    const { run, memory } = started(module.emitBinary());
    assert.throws(run, WebAssembly.RuntimeError);
    assert.equal(new Uint8Array(memory.buffer)[0], reports);
  }
});
