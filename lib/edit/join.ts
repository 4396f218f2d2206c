import type { Warn } from '../stream/errors.js';
import { Event } from '../stream/event.js';
import { reportLeftOut, withoutExit } from '../stream/exit-status.js';
import { asMixed, sizeOf } from '../stream/header.js';
import { type Batch, type Recording, runStep, sizeAfter } from '../stream/recording.js';
import { sameSize } from '../stream/size.js';
import type { Micros } from '../stream/time.js';

type Opener = () => Promise<Recording>;

async function* joinBatches(first: Recording, others: readonly Opener[], warn?: Warn): AsyncGenerator<Batch> {
  let size = sizeOf(first.header);
  let written: Micros = 0;
  let length: Micros = 0;
  async function* append({ header, batches }: Recording, isLast: boolean): AsyncGenerator<Batch> {
    const offset = length;
    const leaveOut = (exit: Event): void => {
      length = offset + exit.time;
      reportLeftOut(exit, warn);
    };
    if (!sameSize(size, sizeOf(header))) {
      size = sizeOf(header);
      written = offset;
      yield [Event.resize(offset, size)];
    }
    for await (const batch of isLast ? batches : runStep(batches, withoutExit(leaveOut))) {
      size = sizeAfter(batch, size);
      const moved = batch.map((event) => event.at(event.time + offset));
      written = moved.at(-1)?.time ?? written;
      length = Math.max(length, written);
      yield moved;
    }
  }
  yield* append(first, false);
  for (const [at, open] of others.entries()) yield* append(await open(), at === others.length - 1);
  if (length > written) yield [Event.blank(length)];
}

/** Plays recordings in turn, under the first one's header and with the last one's exit status. Each is opened when its turn comes. */
export function join(first: Recording, others: readonly Opener[], warn?: Warn): Recording {
  return others.length === 0 ? first : { header: asMixed(first.header), batches: joinBatches(first, others, warn) };
}
