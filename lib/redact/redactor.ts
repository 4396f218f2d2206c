// Marks the secrets in events as they come, holds the events for a moment, and lets them go masked.
import { Event } from '../stream/event.js';
import { type Header, sizeOf } from '../stream/header.js';
import { MIB } from '../stream/limits.js';
import type { Batch } from '../stream/recording.js';
import { parseSize } from '../stream/size.js';
import type { Micros } from '../stream/time.js';
import { encodeLossless, losslessText } from '../stream/utf8.js';
import { Fields } from './fields.js';
import type { Finder } from './finder.js';
import { InputMarker } from './input.js';
import { Marks } from './marks.js';
import type { RedactOptions } from './options.js';
import { OutputMarker, type Piece, type Report } from './output.js';

/** How many characters must have followed an event before it goes, if the input never pauses. Each event counts for some too. */
const LOOK_AHEAD = MIB / 2;
const EVENT_WEIGHT = 50;

/** Beyond this, not even an unfinished string is waited for. */
const MAX_HELD = 8 * MIB;

/** How long events are held for what may follow at once. It is less than a viewer notices. */
const HOLD_MS = 40;

/** While a user's pattern is undecided: how long a pause in the typing ends the wait, and how long that can last. */
const PAUSE_MS = 300;
const MAX_UNDECIDED_MS = 5000;

interface Held {
  readonly events: Batch;
  readonly weight: number;
  /** How much output and input there had been by its end. */
  readonly output: number;
  readonly input: number;
  readonly since: number;
}

export class Redactor {
  readonly header: Header;
  /** How long it has waited for input in all, in milliseconds. Its own work is no delay that holding could add to. */
  waited = 0;
  private time: Micros = 0;
  private inHeader = true;
  private readonly fields: Fields;
  private readonly output: OutputMarker;
  private readonly input: InputMarker;
  private readonly held: Held[] = [];
  private weight = 0;

  constructor(header: Header, finder: Finder, options: RedactOptions & { readonly skips?: boolean }, report: Report) {
    const { replacement } = options;
    this.fields = new Fields(finder, replacement, (secret) =>
      report(secret, this.inHeader ? 'header' : 'event', this.time),
    );
    this.header = this.fields.header(header);
    this.inHeader = false;
    this.output = new OutputMarker(sizeOf(header), finder, new Marks(replacement), report, options.skips);
    this.input = new InputMarker(finder, new Marks(replacement), (secret) => report(secret, 'input', this.time));
  }

  /** How many places have been changed, apart from those in the input. */
  get count(): number {
    return this.fields.count + this.output.marks.count;
  }

  get inputCount(): number {
    return this.input.marks.count;
  }

  /** How many more milliseconds of waiting make the oldest events due. */
  get dueIn(): number {
    const [oldest] = this.held;
    if (!oldest || oldest.output > this.output.openString) return Infinity;
    const pauseEnds = (this.held.at(-1)?.since ?? 0) + PAUSE_MS;
    const due =
      oldest.output > this.output.undecided
        ? Math.min(pauseEnds, oldest.since + MAX_UNDECIDED_MS)
        : oldest.since + HOLD_MS;
    return due - this.waited;
  }

  push(batch: Batch): void {
    const before = this.output.length + this.input.length;
    const events: Event[] = [];
    let pieces: Piece[] = [];
    let weight = batch.length * EVENT_WEIGHT;
    for (const event of batch) {
      if (event.code === 'o') {
        pieces.push(event.bytes ? { time: event.time, text: losslessText(event) } : event);
        this.input.silent.output(event);
        events.push(event);
        continue;
      }
      if (pieces.length > 0) this.output.write(pieces);
      pieces = [];
      weight += event.json.length;
      events.push(this.other(event));
    }
    if (pieces.length > 0) this.output.write(pieces);
    weight += this.output.length + this.input.length - before;
    this.held.push({ events, weight, output: this.output.length, input: this.input.length, since: this.waited });
    this.weight += weight;
  }

  /** The events that are due, masked. Unless `timed`, only the amount that has followed makes them so. */
  *release(timed: boolean): Generator<Batch> {
    for (let oldest = this.held[0]; oldest; oldest = this.held[0]) {
      const isOpen = oldest.output > Math.min(this.output.openString, this.output.undecided);
      const room = isOpen ? MAX_HELD : oldest.output < this.output.gone ? 0 : LOOK_AHEAD;
      if (this.weight - oldest.weight < room && !(timed && this.dueIn <= 0)) return;
      yield this.take(oldest);
    }
  }

  *end(): Generator<Batch> {
    this.input.end();
    this.output.end();
    for (let oldest = this.held[0]; oldest; oldest = this.held[0]) yield this.take(oldest);
  }

  private other(event: Event): Event {
    this.time = event.time;
    if (event.code === 'i') this.input.write(losslessText(event), event.time, this.output);
    else if (event.code === 'r') this.output.resize(parseSize(event.text));
    else if (event.code !== 'x') return this.fields.event(event);
    return event;
  }

  private take({ events, weight, output, input }: Held): Batch {
    this.held.shift();
    this.weight -= weight;
    if (!this.output.marks.pending && !this.input.marks.pending) {
      this.output.marks.skipTo(output);
      this.input.marks.skipTo(input);
      return events;
    }
    return events.map((event) => {
      if (event.code !== 'o' && event.code !== 'i') return event;
      const text = losslessText(event);
      const result = (event.code === 'o' ? this.output : this.input).marks.release(text);
      return result === text ? event : Event.fromBytes(event.time, event.code, encodeLossless(result));
    });
  }
}
