import split2 from 'split2';
import { MAX_EVENT_BYTES } from './limits.js';
import { decodeLossless } from './utf8.js';

export const LF = 0x0a;

export class LineTooLong extends Error {}

/** Yields, for each read, the pieces of input that it completes. Every piece is whole lines, each ending in LF. */
export async function* wholeLines(chunks: AsyncIterable<Buffer>): AsyncGenerator<Buffer[]> {
  // An unfinished line waits here, because split2 would scan it again with every read.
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

/** Makes a function that splits whole lines into lossless text, at LF alone: U+2028 is legal inside a JSON string. */
export function lineSplitter(): (bytes: Buffer) => string[] {
  let lines: string[] = [];
  // The mapper returns nothing, so split2 works synchronously and pushes no line through the stream machinery.
  const splitter = split2('\n', (line: string) => void lines.push(line), { decodeStrings: false });
  return (bytes) => {
    lines = [];
    splitter.write(decodeLossless(bytes));
    return lines;
  };
}
