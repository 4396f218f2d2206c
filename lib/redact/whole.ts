// A first reading of input that cannot be opened again.
import { Spool } from '../io/spool.js';
import type { Batch, Recording } from '../stream/recording.js';
import type { RedactOptions } from './options.js';
import { learn, type Reading } from './redact.js';

/** Learns a recording's secrets while it goes into a spool, and gives it back to be read again. */
export async function learnAndKeep(
  { header, batches }: Recording,
  options: RedactOptions,
  checking: boolean,
): Promise<[Recording, Reading]> {
  const spool = new Spool();
  async function* kept(): AsyncGenerator<Batch> {
    for await (const batch of batches) {
      spool.append(batch);
      yield batch;
    }
  }
  const finder = await learn({ header, batches: kept() }, options, checking);
  return [{ header, batches: spool.drain() }, { finder }];
}
