// Reading facts off a recording, as the library offers it.
import { findHits } from '../inspect/grep.js';
import { checked } from '../stream/checks.js';
import type { Recording } from '../stream/recording.js';
import type { Micros } from '../stream/time.js';
import { aPattern, aRecording } from './arguments.js';
import { type ListResult, listResult } from './result.js';

export interface Hit {
  /** When the match appeared. */
  readonly time: Micros;
  /** The whole line, with its wrapped rows joined. */
  readonly line: string;
}

async function* oneByOne<Item>(batches: AsyncIterable<readonly Item[]>): AsyncGenerator<Item> {
  for await (const batch of batches) yield* batch;
}

/** The lines that matched on the screen. */
export const grep = (recording: Recording, regexp: RegExp): ListResult<Hit> =>
  listResult(oneByOne(findHits(checked('recording', recording, aRecording), checked('pattern', regexp, aPattern))));
