// A turn is known only after it has ended, so the events of a recording wait here for the turn that they belong to.
import { Spool } from '../io/spool.js';
import type { Event } from '../stream/event.js';
import { MIB } from '../stream/limits.js';
import type { Batch } from '../stream/recording.js';

/** More than this waits on disk. */
const MAX_WEIGHT = 2 * MIB;
const EVENT_WEIGHT = 100;

const weightOf = (batch: Batch): number => batch.reduce((sum, { text }) => sum + text.length + EVENT_WEIGHT, 0);

/** A queue of events. Its offsets are those of a `Point`. */
export class HeldEvents {
  /** How much output has been taken. */
  offset = 0;
  private readonly inMemory: Batch[] = [];
  private weight = 0;
  /** What is here came after all that is in memory. */
  private spool: Spool | undefined;
  private spoolOffset = 0;
  private batch: Batch = [];
  private at = 0;
  /** What is left of an event that has been taken in part. */
  private rest: Event | undefined;

  add(batch: Batch): void {
    if (this.weight > MAX_WEIGHT) this.spool ??= new Spool();
    if (this.spool) this.spool.append(batch);
    else {
      this.inMemory.push(batch);
      this.weight += weightOf(batch);
    }
  }

  /** Takes what comes before an offset. An event that holds it is divided if `divide`, and otherwise stays. */
  *takeUpTo(offset: number, divide: boolean): Generator<Event[]> {
    let taken: Event[] = [];
    for (let event = this.peek(); event; event = this.peek()) {
      const length = event.code === 'o' ? event.text.length : 0;
      const room = offset - this.offset;
      if (length > room) {
        if (!divide || room <= 0) break;
        taken.push(event.withText(event.text.slice(0, room)));
        this.rest = event.withText(event.text.slice(room));
        this.offset = offset;
        break;
      }
      taken.push(event);
      this.offset += length;
      this.rest = undefined;
      this.at++;
      if (this.at < this.batch.length) continue;
      yield taken;
      taken = [];
    }
    if (taken.length > 0) yield taken;
  }

  close(): void {
    this.spool?.close();
    this.spool = undefined;
    this.spoolOffset = 0;
  }

  private peek(): Event | undefined {
    while (this.at >= this.batch.length) {
      const batch = this.nextBatch();
      if (!batch) return undefined;
      this.batch = batch;
      this.at = 0;
    }
    return this.rest ?? this.batch[this.at];
  }

  private nextBatch(): Batch | undefined {
    const first = this.inMemory.shift();
    if (first) this.weight -= weightOf(first);
    if (first || !this.spool) return first;
    const { batch, next } = this.spool.read(this.spoolOffset);
    this.spoolOffset = next;
    if (next >= this.spool.size) this.close();
    return batch;
  }
}
