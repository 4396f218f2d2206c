// The sub-protocols of asciinema's WebSockets, in both directions.
import { TermpipeError } from '../../stream/errors.js';
import { EventBuilder, timeOf } from '../../stream/event-value.js';
import { Event } from '../../stream/event.js';
import { cleanHeader, isRecord, sizeOf } from '../../stream/header.js';
import { parseJson } from '../../stream/json.js';
import { type Micros, SECOND } from '../../stream/time.js';
import { ALIS_MAGIC, decodeItem, encodeEnd, encodeEvent, encodeInit, type Init, type Item } from './alis.js';

export type Message = Buffer | string;

/** How a stream is written for one viewer. */
export interface Dialect {
  /** Whether an event's message depends on nothing but its id and the pause before it. */
  readonly shared: boolean;
  start(init: Init): Message[];
  /** `elapsed` counts from the viewer's start. */
  event(event: Event, id: number, pause: Micros, elapsed: Micros): Message | undefined;
  end(id: number): Message[];
}

export const ALIS: Dialect = {
  shared: true,
  start: (init) => [ALIS_MAGIC, encodeInit(init)],
  event: (event, id, pause) => encodeEvent(id, pause, event),
  end: (id) => [encodeEnd(id)],
};

const castLine = ({ code, text }: Event, time: Micros): string => JSON.stringify([time / SECOND, code, text]);

const ASCIICAST: Dialect = {
  shared: false,
  start: ({ size, theme, screen }) => [
    JSON.stringify({ version: 2, width: size.cols, height: size.rows, theme }),
    castLine(Event.of(0, 'o', screen), 0),
  ],
  event: (event, _id, _pause, elapsed) => castLine(event, elapsed),
  end: () => [],
};

export const DIALECTS = new Map([
  ['v1.alis', ALIS],
  ['v2.asciicast', ASCIICAST],
]);

/** Reads a publisher's messages, or throws. The first tells the dialect. */
export class Decoder {
  private dialect: Dialect | undefined;
  private started = false;
  private latest: Micros = 0;

  decode(message: Buffer): Item {
    if (!this.dialect && message.equals(ALIS_MAGIC)) {
      this.dialect = ALIS;
      return { kind: 'other' };
    }
    this.dialect ??= ASCIICAST;
    const item = this.dialect === ALIS ? decodeItem(message) : this.decodeLine(message.toString());
    if (item.kind === 'init') this.started = true;
    else if (!this.started) throw new TermpipeError('the stream has no header');
    return item;
  }

  private decodeLine(line: string): Item {
    const value = parseJson(line);
    if (isRecord(value) && value.version === 2) {
      const header = cleanHeader(value, () => undefined);
      this.latest = 0;
      return { kind: 'init', init: { id: 0, time: 0, size: sizeOf(header), theme: header.theme, screen: '' } };
    }
    const [seconds, code, text] = Array.isArray(value) ? (value as unknown[]) : [];
    if (typeof code !== 'string') throw new TermpipeError('a message is neither a version 2 header nor an event');
    const time = timeOf(seconds);
    if (!/^[omrx]$/.test(code)) return { kind: 'other' };
    const event = new EventBuilder().build(Math.max(0, time - this.latest), code, text, false);
    this.latest = Math.max(this.latest, time);
    return event ? { kind: 'event', id: 0, event } : { kind: 'other' };
  }
}
