// Lists frames in the columns of asciinema-scene's `show`, which are Python's formatting of floats and strings.
import { SHELL_CODE } from '../shell/turn.js';
import { printable } from '../stream/errors.js';
import type { Event } from '../stream/event.js';
import { type Ranges, RangeTracker } from '../stream/range.js';
import { type Recording, textOf } from '../stream/recording.js';
import { type Micros, SECOND } from '../stream/time.js';

export interface ShowOptions {
  readonly ranges?: Ranges;
  /** List no more frames than this. */
  readonly lines?: number;
  readonly precise?: boolean;
  /** Add a column with each event's code. */
  readonly codes?: boolean;
  /** Show the text itself, trimmed: as it is, or with its controls escaped. */
  readonly text?: 'raw' | 'safe';
}

const NAMED: Record<string, string | undefined> = { '\t': '\\t', '\n': '\\n', '\r': '\\r', '\\': '\\\\' };

function repr(text: string): string {
  const mark = text.includes("'") && !text.includes('"') ? '"' : "'";
  const body = text.replace(/[\\']|(?! )[\p{C}\p{Z}]/gu, (character) => {
    if (character === "'") return mark === "'" ? "\\'" : character;
    const hex = (character.codePointAt(0) ?? 0).toString(16);
    const [letter, digits] = hex.length <= 2 ? ['x', 2] : hex.length <= 4 ? ['u', 4] : ['U', 8];
    return NAMED[character] ?? `\\${letter}${hex.padStart(digits, '0')}`;
  });
  return mark + body + mark;
}

/** Python rounds an exact half to the even digit. Only odd eighths are exact halves of a hundredth. */
function hundredths(pause: Micros): string {
  const roundsDown = pause % (SECOND / 2) === SECOND / 8;
  return ((pause - Number(roundsDown)) / SECOND).toFixed(2);
}

function line({ time, code, text }: Event, pause: Micros, options: ShowOptions): string {
  const seconds = time / SECOND;
  const times = options.precise
    ? `${seconds.toFixed(6).padStart(10)}│${(pause / SECOND).toFixed(6).padStart(9)}`
    : `${(Math.floor(seconds * 1000) / 1000).toFixed(3).padStart(7)}│${hundredths(pause).padStart(5)}`;
  const shown = options.text === undefined ? repr(text) : options.text === 'raw' ? text.trim() : printable(text.trim());
  return `${times}│ ${options.codes ? `${printable(code)}│ ` : ''}${shown}\n`;
}

/** A line for each frame: its time, its pause and its text. */
export function show({ batches }: Recording, options: ShowOptions = {}): AsyncIterable<string> {
  const tracker = new RangeTracker(options.ranges ?? {});
  let left = options.lines ?? Infinity;
  let previous: Event | undefined;
  const step = {
    done: left === 0,
    event(event: Event, out: string[]) {
      if (event.code === SHELL_CODE && !options.codes) return;
      if (previous) out.push(line(previous, event.time - previous.time, options));
      const place = tracker.place(event);
      step.done = place === 'after' || left === 0;
      previous = place === 'inside' && left-- > 0 ? event : undefined;
    },
    end(out: string[]) {
      if (!step.done) tracker.finish();
      if (previous) out.push(line(previous, 0, options));
    },
  };
  return textOf(batches, step);
}
