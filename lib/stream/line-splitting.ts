// Lines end at LF alone: U+2028 is legal inside a JSON string.
import split2 from 'split2';
import type { Damage } from './damage.js';
import { EVENT_TOO_LARGE, MAX_EVENT_BYTES } from './limits.js';

export const LF = 0x0a;

/**
 * Makes a function that takes the next piece of an input, and returns the lines that it completes. Bytes are read as
 * UTF-8. Text is taken as it is, so that what `decodeLossless` made of other bytes survives.
 */
export function lineSplitter(): (piece: Buffer | string) => string[] {
  let lines: string[] = [];
  // The mapper returns nothing, so split2 works synchronously and pushes no line through the stream machinery.
  const splitter = split2('\n', (line: string) => void lines.push(line), { decodeStrings: false });
  return (piece) => {
    lines = [];
    splitter.write(piece);
    return lines;
  };
}

/** The lines of a text that has been read whole. What follows the last LF is a line too, even if empty. */
export const splitLines = (text: string): string[] => lineSplitter()(`${text}\n`);

/** Yields the lines that each read completes, at once. The last line needs no LF. */
export async function* readLines(chunks: AsyncIterable<Buffer>, damage: Damage): AsyncGenerator<string[]> {
  const split = lineSplitter();
  let count = 0;
  // split2's own limit counts characters, and lets a line pass that ends in the same read.
  let unfinishedBytes = 0;
  // Reads that end no line wait here, because split2 would scan a long line again with each of them.
  const waiting: Buffer[] = [];
  for await (const chunk of chunks) {
    const firstEnd = chunk.indexOf(LF) + 1;
    unfinishedBytes += firstEnd || chunk.length;
    if (unfinishedBytes > MAX_EVENT_BYTES) throw damage.error(count + 1, EVENT_TOO_LARGE);
    waiting.push(chunk);
    if (firstEnd === 0) continue;
    const lines = split(Buffer.concat(waiting.splice(0)));
    count += lines.length;
    unfinishedBytes = chunk.length - chunk.lastIndexOf(LF) - 1;
    yield lines;
  }
  if (unfinishedBytes > 0) yield split(Buffer.concat([...waiting, Buffer.of(LF)]));
}
