// Timing and reporting, shared by the benchmarks.

/** For a target that is near: a shared machine may be slow for seconds on end. */
export const MANY_ROUNDS = 60;

/**
 * The nanoseconds per call of each task in its fastest round. A round is long enough to hold the task's own garbage
 * collection and fresh pages, and whatever else the machine does only adds time. Tasks take turns, so that it hits all alike.
 * Where a few rounds get their pages for nothing, as with large arrays, the median says more.
 * @param {Record<string, (call: number) => unknown>} tasks
 */
export function race(tasks, rounds = 9, roundMilliseconds = 60, isMedian = false) {
  /** @type {Record<string, number[]>} */
  const times = {};
  let call = 0;
  // The first round only warms up.
  for (let round = 0; round <= rounds; round++) {
    for (const [name, task] of Object.entries(tasks)) {
      // No task pays for the garbage of the one before.
      globalThis.gc?.();
      let [calls, batch, elapsed] = [0, 1, 0];
      const start = performance.now();
      while (elapsed < roundMilliseconds) {
        for (let i = 0; i < batch; i++) task(call++);
        calls += batch;
        elapsed = performance.now() - start;
        if (elapsed < 2) batch *= 2;
      }
      if (round > 0) (times[name] ??= []).push((elapsed * 1e6) / calls);
    }
  }
  return Object.fromEntries(
    Object.entries(times).map(([name, all]) => [name, all.sort((a, b) => a - b)[isMedian ? rounds >> 1 : 0]]),
  );
}

/**
 * For a task that takes too long to be repeated.
 * @template T
 * @param {() => T} task
 */
export function once(task) {
  const start = performance.now();
  return { value: task(), milliseconds: performance.now() - start };
}

/**
 * Prints a figure beside its target. A miss makes the run fail, once everything has been measured.
 * @param {string} what
 * @param {number} value
 * @param {{ least?: number, most?: number }} [target]
 */
export function report(what, value, { least, most } = {}) {
  const isMet = value >= (least ?? -Infinity) && value <= (most ?? Infinity);
  const bounds = [least === undefined ? "" : `at least ${least}`, most === undefined ? "" : `at most ${most}`];
  const target = bounds.filter(Boolean).join(", ");
  console.log(
    `${what.padEnd(62)}${String(Number(value.toPrecision(3))).padStart(10)}  ${target}${isMet ? "" : "  MISSED"}`,
  );
  if (!isMet) process.exitCode = 1;
}
