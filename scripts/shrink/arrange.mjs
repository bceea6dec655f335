// Orders the functions of a wasm module so that gzip finds what they share. It looks back only
// 32 kB, so each function is put where the code just before it holds most of its byte sequences.

/** Bytes in a sequence: two or three instructions, and near the shortest repeat that gzip gains from. */
const SEQUENCE = 5;
/** Somewhat less than gzip's window, which the next function must fit into as well. */
const WINDOW = 28_000;
/** A sequence in more functions than this is always within reach. */
const COMMON = 300;
/** Added to each function's count of sequences, so that the tiny ones do not all come first. */
const DAMPING = 20;

/**
 * The places of the bodies, in the order to write them in.
 * @param {Uint8Array[]} bodies
 */
export function bySimilarity(bodies) {
  /** @typedef {{ place: number, size: number, sequences: Sequence[], inReach: number }} Body */
  /** @typedef {{ holders: Body[], inWindow: number }} Sequence */
  /** @type {Map<string, Sequence>} */
  const known = new Map();
  const all = bodies.map((bytes, place) => {
    const text = Buffer.from(bytes).toString("latin1");
    /** @type {Body} */
    const body = { place, size: text.length, sequences: [], inReach: 0 };
    for (let start = 0; start + SEQUENCE <= text.length; start++) {
      const key = text.slice(start, start + SEQUENCE);
      const sequence = known.get(key) ?? { holders: [], inWindow: 0 };
      if (sequence.holders.at(-1) === body) continue;
      known.set(key, sequence);
      sequence.holders.push(body);
      body.sequences.push(sequence);
    }
    return body;
  });

  let filled = 0;
  /** A body enters the window, or leaves it. @type {(body: Body, change: 1 | -1) => void} */
  const move = (body, change) => {
    filled += change * body.size;
    for (const sequence of body.sequences) {
      const wasInReach = sequence.inWindow > 0;
      sequence.inWindow += change;
      if (wasInReach === sequence.inWindow > 0 || sequence.holders.length > COMMON) continue;
      // A rare sequence counts for more, since it will not soon be in reach again.
      for (const holder of sequence.holders) holder.inReach += change / Math.sqrt(sequence.holders.length);
    }
  };
  /** @type {(body: Body) => number} */
  const share = (body) => body.inReach / (body.sequences.length + DAMPING);

  /** @type {Body[]} */
  const window = [];
  const left = new Set(all);
  return all.map(() => {
    const best = [...left].reduce((best, body) => (share(body) > share(best) ? body : best));
    left.delete(best);
    window.push(best);
    move(best, 1);
    while (filled > WINDOW && window.length > 1) move(window.shift() ?? best, -1);
    return best.place;
  });
}
