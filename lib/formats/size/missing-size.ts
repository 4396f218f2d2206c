// Gives a size to a recording that has none.
import type { Damage } from '../../stream/damage.js';
import { Event } from '../../stream/event.js';
import { sizeOf, withSize } from '../../stream/header.js';
import { MIB } from '../../stream/limits.js';
import type { Batch, Recording } from '../../stream/recording.js';
import { formatSize, sameSize, type Size } from '../../stream/size.js';
import type { Missing } from '../reader-context.js';
import { Survey } from './survey.js';

/** How much of a file is held in memory before its header is given. Later evidence acts as it does in a pipe. */
const LOOK_AHEAD_BYTES = 8 * MIB;
const BYTES_PER_EVENT = 64;

export interface Sized extends Recording {
  /** @internal Whether what has been read so far draws on the whole screen, at a width that is only worked out. */
  readonly drawsAtGuessedWidth?: () => boolean;
}

class Sizer {
  /** The size that was last given out. */
  private size: Size;
  private told: Size;
  /** The recording has stated a size, which ends the survey. */
  settled = false;
  surveyedBytes = 0;
  private hasTold = false;
  readonly survey = new Survey();

  constructor(
    private readonly start: Size,
    private readonly missing: Missing,
    private readonly damage: Damage,
  ) {
    this.size = start;
    this.told = start;
  }

  take(batch: Batch): void {
    let output = '';
    for (const event of batch) {
      this.settled ||= event.code === 'r';
      if (this.settled) break;
      if (event.code === 'o') output += event.text;
      else if (event.code === 'i') this.survey.input(event.text);
    }
    this.survey.output(output);
    this.surveyedBytes += output.length + (batch.length + 1) * BYTES_PER_EVENT;
  }

  /** The size for the header, by what has been taken so far. */
  begin(): Size {
    this.size = this.found();
    this.tell('');
    return this.size;
  }

  /** The batch, after a resize if it needs more room or shows the edge. */
  fit(batch: Batch): Batch {
    const [first] = batch;
    if (this.settled || !first) return batch;
    this.take(batch);
    const size = this.found();
    if (sameSize(size, this.size)) return batch;
    this.size = size;
    // A size can change many times. The first and the last are told.
    if (!this.hasTold) this.tell(' from here on');
    return [Event.resize(first.time, size), ...batch];
  }

  tell(when: string): void {
    const owesDoubt = !this.hasTold && this.missing.cols && this.survey.isInDoubt;
    if (sameSize(this.size, this.told) && !owesDoubt) return;
    this.hasTold = true;
    this.told = this.size;
    const size = formatSize(this.size);
    this.damage.notice(
      undefined,
      `no size is recorded, so ${size} is taken from the content${when}; or give --geometry`,
    );
  }

  private found(): Size {
    const { missing, start } = this;
    const { cols, rows } = this.survey.size;
    return { cols: missing.cols ? cols : start.cols, rows: missing.rows ? rows : start.rows };
  }
}

/** Works out what is `missing` from the header's size. Only a file, which `isWhole`, is read ahead. */
export async function withMissingSize(
  { header, batches }: Recording,
  missing: Missing,
  isWhole: boolean,
  damage: Damage,
): Promise<Sized> {
  const sizer = new Sizer(sizeOf(header), missing, damage);
  const iterator = batches[Symbol.asyncIterator]();
  const held: Batch[] = [];
  let failure: { error: unknown } | undefined;
  try {
    while (isWhole && !sizer.settled && sizer.surveyedBytes < LOOK_AHEAD_BYTES) {
      const next = await iterator.next();
      if (next.done) {
        sizer.survey.end();
        break;
      }
      held.push(next.value);
      sizer.take(next.value);
    }
  } catch (error) {
    // What comes before the damage is still given out first.
    failure = { error };
  }
  async function* sized(): AsyncGenerator<Batch> {
    try {
      for (let batch = held.shift(); batch; batch = held.shift()) yield batch;
      if (failure) throw failure.error;
      for (let next = await iterator.next(); !next.done; next = await iterator.next()) yield sizer.fit(next.value);
    } finally {
      sizer.tell(' in the end');
      await iterator.return?.();
    }
  }
  const drawsAtGuessedWidth = (): boolean => missing.cols && sizer.survey.drawsScreen;
  return { header: withSize(header, sizer.begin()), batches: sized(), drawsAtGuessedWidth };
}
