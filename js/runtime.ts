// Loading the wasm, and the guard that every public call goes through.
import { forgetHandles } from "./cache.js";
import { HarmonetError } from "./error.js";
import load, { __wbg_reset_state, initSync } from "./wasm/harmonet.js";
import { openWindow } from "./window.js";

let isReady = false;
/** A call that was cut short leaves locks held and the stack unreturned, so the instance must go. */
let isSpoiled = false;
let loading: Promise<void> | undefined;

/**
 * Loads the wasm. Needed once in a browser or a worker; harmless, and not needed, in Node.
 * @param source Where the wasm file is, or its bytes. Default: beside the module.
 */
export async function init(source?: string | URL | Response | BufferSource): Promise<void> {
  if (isReady) return;
  loading ??= load(source === undefined ? undefined : { module_or_path: source }).then(
    ({ memory }) => {
      openWindow(memory);
      isReady = true;
    },
    (cause: unknown) => {
      loading = undefined;
      const advice = 'check that it is served, or pass the URL of "harmonet/harmonet.wasm" to init()';
      throw new HarmonetError("uninitialized", `the wasm file did not load (${messageOf(cause)}): ${advice}`, {
        cause,
      });
    },
  );
  return loading;
}

export function initFromBytes(bytes: BufferSource): void {
  openWindow(initSync({ module: bytes }).memory);
  isReady = true;
}

/** No shape is lost, since JavaScript owns their data. */
function restart(): void {
  forgetHandles();
  __wbg_reset_state();
  // With an instance at hand, this only returns its exports.
  openWindow(initSync({ module: new Uint8Array() }).memory);
  isSpoiled = false;
}

/** Runs a public call so that nothing but a HarmonetError comes out of it. */
export function guarded<T>(call: () => T): T {
  if (!isReady) {
    throw new HarmonetError("uninitialized", 'call `await init()` once first: it is the default export of "harmonet"');
  }
  try {
    if (isSpoiled) restart();
    return call();
  } catch (thrown) {
    throw asHarmonetError(thrown);
  }
}

interface Refusal {
  refusal: HarmonetError["code"];
  message: string;
  span?: [number, number];
  largestValue?: number;
}

function asHarmonetError(thrown: unknown): HarmonetError {
  try {
    if (thrown instanceof HarmonetError) return thrown;
    const { refusal, message, span, largestValue } = thrown as Refusal;
    if (refusal) return new HarmonetError(refusal, message, { span, largestValue });
    const isPanic = thrown instanceof Error && thrown.name === "RustPanic";
    if (isPanic || thrown instanceof RangeError || thrown instanceof WebAssembly.RuntimeError) {
      isSpoiled = true;
      // Rust reports a request for more than its address space as a panic, and any other lack as a trap.
      return isPanic && !thrown.message.endsWith("capacity overflow")
        ? new HarmonetError("internal", `this is a bug in Harmonet: ${thrown.message}`, { cause: thrown })
        : new HarmonetError("limit", `the call ran out of room: ${thrown.message}`, { cause: thrown });
    }
  } catch {
    // A caller's getter may throw anything, even something that throws when it is looked at.
  }
  return new HarmonetError("argument", `an argument could not be read: ${messageOf(thrown)}`, { cause: thrown });
}

export function messageOf(thrown: unknown): string {
  try {
    return thrown instanceof Error ? thrown.message : String(thrown);
  } catch {
    return "unknown cause";
  }
}
