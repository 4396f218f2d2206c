import type { Event } from '../stream/event.js';
import { type Batch, slices } from '../stream/recording.js';
import { textPieces } from '../stream/utf8.js';

/** What a piece turns into should stay below the 128 KiB at which V8 gives a string pages of its own. */
const PIECE_LENGTH = 16 * 1024;

/** A repeat of a thousand or more, which can fill many lines from a few bytes. */
const LONG_REPEAT = /(?<=\x1b\[\d{4,20}b)/;

function* pieces(event: Event): Generator<Batch> {
  for (const part of event.text.split(LONG_REPEAT)) {
    for (const text of textPieces(part, PIECE_LENGTH)) yield [event.withText(text)];
  }
}

const isLarge = ({ code, text }: Event): boolean =>
  code === 'o' && (text.length > 2 * PIECE_LENGTH || /\x1b\[\d{4,20}b/.test(text));

/** Splits output that would make too many lines at once, so that memory does not depend on the size of an event. */
export function* smallPieces(batch: Batch): Generator<Batch> {
  if (!batch.some(isLarge)) yield* slices(batch);
  else for (const event of batch) yield* isLarge(event) ? pieces(event) : [[event]];
}

export async function* inSmallPieces(batches: AsyncIterable<Batch>): AsyncGenerator<Batch> {
  for await (const batch of batches) yield* smallPieces(batch);
}
