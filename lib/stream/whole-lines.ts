// The fast reader works on blocks of bytes, which must not end inside a line. Other readers use `readLines`.
import { MAX_EVENT_BYTES } from './limits.js';
import { LF } from './line-splitting.js';

export class LineTooLong extends Error {}

/** Yields, for each read, the pieces of input that it completes. Every piece is whole lines, each ending in LF. */
export async function* wholeLines(chunks: AsyncIterable<Buffer> | Iterable<Buffer>): AsyncGenerator<Buffer[]> {
  let held: Buffer[] = [];
  let heldBytes = 0;
  for await (const chunk of chunks) {
    const first = chunk.indexOf(LF) + 1;
    const end = chunk.lastIndexOf(LF) + 1;
    if (heldBytes + (first || chunk.length) > MAX_EVENT_BYTES) throw new LineTooLong();
    if (end > 0) {
      yield heldBytes > 0
        ? [Buffer.concat([...held, chunk.subarray(0, first)]), chunk.subarray(first, end)]
        : [chunk.subarray(0, end)];
      held = [];
      heldBytes = 0;
    }
    if (end < chunk.length) held.push(chunk.subarray(end));
    heldBytes += chunk.length - end;
  }
  if (heldBytes > 0) yield [Buffer.concat([...held, Buffer.of(LF)])];
}
