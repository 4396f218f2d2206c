// Writes a recording from parts of another, so that its screen goes on rightly where parts are missing.
import { CSI } from '../../screen/escapes.js';
import { Screen } from '../../screen/screen.js';
import { Event } from '../../stream/event.js';
import type { Step } from '../../stream/recording.js';
import type { Size } from '../../stream/size.js';
import type { Micros } from '../../stream/time.js';
import { encodeLossless, losslessText } from '../../stream/utf8.js';

/** A move to a row by its number. */
const ROW_ADDRESS = /(\x1b\[\d*(?:(?:;\d*)?[Hf]|d))/;

const withLossless = ({ time }: Event, text: string): Event => Event.fromBytes(time, 'o', encodeLossless(text));

export class Splice {
  private out: Event[] = [];
  /** The screen as it was, and as it is in the result. */
  private readonly was: Screen;
  private readonly now: Screen;
  private previous: Micros = 0;
  private time: Micros = 0;
  /** While events are dropped: the pause before the first of them, which goes before the next that is kept. */
  private owed: Micros | undefined;
  private ended = false;
  private lastKept: Event | undefined;

  constructor(size: Size) {
    this.was = new Screen(size);
    this.now = new Screen(size);
  }

  /** Whether the result so far has left its last line open. */
  get withinLine(): boolean {
    return this.now.cursor.column > 0;
  }

  /** `rest` joins it to the event that it was cut from. `pause` replaces the one before it. */
  keep(event: Event, rest = false, pause?: Micros): void {
    const resumes = this.owed !== undefined && event.code === 'o';
    this.time += pause ?? this.owed ?? event.time - this.previous;
    this.previous = event.time;
    this.ended = event.code === 'x';
    this.owed = resumes || this.owed === undefined ? undefined : 0;
    // What ended the last line may be gone.
    if (resumes && this.was.cursor.column === 0 && this.now.cursor.column > 0) this.add(0, 'o', '\r\n');
    const kept = this.followed(event).at(this.time);
    const last = this.out.at(-1);
    const joins = rest && last !== undefined && last === this.lastKept && last.time === kept.time;
    this.lastKept = joins ? withLossless(last, losslessText(last) + losslessText(kept)) : kept;
    this.out.splice(this.out.length - Number(joins), 1, this.lastKept);
  }

  /** Leaves an event out, with its pause. A resize stays in force. */
  drop(event: Event): void {
    this.owed ??= event.time - this.previous;
    this.replace(event);
    if (event.code === 'r') this.add(0, 'r', event.text);
  }

  /** Leaves out an event that others stand for. The pause after it stays. */
  replace(event: Event): void {
    this.previous = event.time;
    this.lastKept = undefined;
    this.was.apply(event);
  }

  add(pause: Micros, code: string, text: string): void {
    this.time += pause;
    const event = Event.of(this.time, code, text);
    this.now.apply(event);
    this.out.push(event);
  }

  /** Leaves out an event that another carries, unseen by either screen. */
  pass(event: Event): void {
    this.owed ??= event.time - this.previous;
    this.previous = event.time;
  }

  /** Adds an event where the first of those being dropped was. */
  addAfterPause(code: string, text: string): void {
    this.add(this.owed ?? 0, code, text);
    this.owed = 0;
  }

  /** Adds to the pause before the next event that is kept. */
  linger(pause: Micros): void {
    this.owed = (this.owed ?? 0) + pause;
  }

  /** A step whose results are what `take` and then `finish` put here. The pause before dropped events at the end stays. */
  step(take: (event: Event) => void, finish: () => void): Step {
    return {
      event: (event, out) => {
        this.out = out;
        take(event);
      },
      end: (out) => {
        this.out = out;
        finish();
        if (this.owed !== undefined && !this.ended && (this.owed > 0 || this.time === 0)) this.add(this.owed, 'o', '');
      },
    };
  }

  /** The event with each row that it names moved as far as the text has moved. */
  private followed(event: Event): Event {
    const { was, now } = this;
    if (event.code !== 'o' || !ROW_ADDRESS.test(event.text)) {
      was.apply(event);
      now.apply(event);
      return event;
    }
    const parts = losslessText(event)
      .split(ROW_ADDRESS)
      .map((part, at) => {
        const moved = at % 2 === 1 ? this.moved(part) : part;
        was.write(part.toWellFormed());
        now.write(moved.toWellFormed());
        return moved;
      });
    return withLossless(event, parts.join(''));
  }

  private moved(address: string): string {
    const { was, now } = this;
    const shift = now.cursor.row - was.cursor.row;
    const [, given = '', rest = ''] = /(\d*)(\D.*)/.exec(address.slice(CSI.length)) ?? [];
    const row = Number(given) || 1;
    // Whatever goes to the top row takes the whole screen.
    if (shift === 0 || was.onAlternate || row === 1 || row > was.size.rows) return address;
    const beyond = Math.max(0, row + shift - now.size.rows);
    const scroll = beyond > 0 ? `${CSI}${now.size.rows}d${'\n'.repeat(beyond)}` : '';
    return `${scroll}${CSI}${Math.max(1, row + shift - beyond)}${rest}`;
  }
}
