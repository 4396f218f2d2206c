// A first reading of input that cannot be opened again.
import { Spool } from '../io/spool.js';
import type { Recording } from '../stream/recording.js';
import type { RedactOptions } from './options.js';
import { learn, type Reading } from './redact.js';

/** Learns a recording's secrets while it goes into a spool, and gives it back to be read again. */
export async function learnAndKeep(
  { header, batches }: Recording,
  options: RedactOptions,
  checking: boolean,
): Promise<[Recording, Reading]> {
  const spool = new Spool();
  const finder = await learn({ header, batches: spool.keeping(batches) }, options, checking);
  return [{ header, batches: spool.drain() }, { finder }];
}
