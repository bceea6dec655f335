import { Failure, fileFailure } from "./failure.js";

/** The limit on a shape's JSON, which is the largest file that is read. A stream may have no end. */
const MOST_BYTES = 500e6;

/** All of a stream. It throws only a `Failure`. */
export async function bytesOf(stream: AsyncIterable<Buffer>, label: string): Promise<Buffer> {
  const chunks: Buffer[] = [];
  let length = 0;
  try {
    for await (const chunk of stream) {
      if ((length += chunk.length) > MOST_BYTES) break;
      chunks.push(chunk);
    }
  } catch (thrown) {
    throw fileFailure(`read ${label}`, thrown);
  }
  if (length > MOST_BYTES) throw new Failure("limit", `${label} is larger than the limit of 500 MB`);
  return Buffer.concat(chunks);
}
