import { quote, TermpipeError } from './errors.js';
import type { Event } from './event.js';
import { type Micros, parseDecimal, parseTime } from './time.js';

/** A place in a recording: a time, or the first marker with a label. */
export type Position = Micros | { readonly marker: string };

/** A place that is known only once the recording's length is. */
export type RelativePosition = (length: Micros) => Micros;

/** A place that is found by what happened: the prompt of a command, or when the screen first shows a match. */
export type Landmark = { readonly command: number } | { readonly text: string };

/** Reads `command:N` or `text:REGEX`. Undefined for any other position. */
export function parseLandmark(text: string): Landmark | undefined {
  if (text === 'text:') throw new TermpipeError("'text:' needs a pattern, as in text:done");
  if (text.startsWith('text:')) return { text: text.slice('text:'.length) };
  if (!text.startsWith('command:')) return undefined;
  const number = text.slice('command:'.length);
  if (/^-?0*[1-9]\d{0,14}$/.test(number)) return { command: Number(number) };
  throw new TermpipeError(`${quote(text)} names no command; count from command:1, or back from command:-1`);
}

/** Reads a time, `marker:LABEL`, `50%`, `end` or `end-5`. */
export function parsePosition(text: string): Position | RelativePosition {
  if (text.startsWith('marker:')) return { marker: text.slice('marker:'.length) };
  if (text === 'end' || text.startsWith('end-')) {
    const back = text === 'end' ? 0 : parseTime(text.slice('end-'.length));
    return (length) => Math.max(0, length - back);
  }
  if (!text.endsWith('%')) return parseTime(text);
  const percent = parseDecimal(text.slice(0, -1));
  if (percent === undefined || percent > 100) throw new TermpipeError(`${quote(text)} is not a share from 0% to 100%`);
  return (length) => Math.round((length * percent) / 100);
}

/** Finds a position while the events go by. A marker's time is unknown until it comes. */
export class Bound {
  time: Micros;
  private awaited: string | undefined;

  constructor(position: Position) {
    this.time = typeof position === 'number' ? position : Infinity;
    this.awaited = typeof position === 'number' ? undefined : position.marker;
  }

  /** Whether the event is at or after the position. Call it for each event in order. */
  reachedBy(event: Event): boolean {
    if (this.awaited !== undefined && event.code === 'm' && event.text === this.awaited) {
      this.time = event.time;
      this.awaited = undefined;
    }
    return event.time >= this.time;
  }

  /** Call at the end of the recording: a marker that never came is an error. */
  finish(): void {
    if (this.awaited !== undefined)
      throw new TermpipeError(`there is no marker ${quote(this.awaited)}; check the label`);
  }
}
