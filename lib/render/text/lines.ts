// Renders a recording as lines, in whatever form.
import { Spool, SpoolFile } from '../../io/spool.js';
import type { AsciiMarkup } from '../../screen/ascii-markup.js';
import { FORGET, lastScreen, scrollback, upTo } from '../../screen/line-screen.js';
import { runScrolling } from '../../screen/passages.js';
import { smallPieces } from '../../screen/small-pieces.js';
import type { Line } from '../../screen/style.js';
import { Transcript, type TranscriptOptions } from '../../screen/transcript.js';
import { Event } from '../../stream/event.js';
import { sizeOf, withoutDuration } from '../../stream/header.js';
import { MIB } from '../../stream/limits.js';
import type { Position } from '../../stream/position.js';
import { type Batch, type Chunk, type Recording, slices } from '../../stream/recording.js';
import { type Micros, SECOND } from '../../stream/time.js';

/** How lines are written. */
export interface Form {
  readonly start: string;
  line(line: Line): string;
  /** A quicker way to what `line` makes of ASCII. */
  readonly markup?: AsciiMarkup;
  end(): string | Promise<string>;
}

export const TEXT: Form = { start: '', line: ({ text }) => text, end: () => '' };

export interface RenderOptions extends Omit<TranscriptOptions, 'styled' | 'timed' | 'merged' | 'markup'> {
  /** By default the transcript. */
  readonly view?: 'scrollback' | 'screen';
  /** Read no further than this. */
  readonly at?: Position;
  readonly timestamps?: boolean;
}

/** An endless line becomes several events. */
const MAX_EVENT_LENGTH = MIB;

/** Gives each line its text and its time. */
function lineWriter(form: Form, { timestamps }: RenderOptions): (line: Line) => { text: string; time: Micros } {
  let time: Micros = 0;
  let starting = true;
  return (line) => {
    // A line that was written earlier than the one above it counts as of the same time.
    time = Math.max(time, line.time ?? 0);
    const stamp = timestamps && starting ? `[${(time / SECOND).toFixed(3).padStart(8)}] ` : '';
    starting = !line.continued;
    return { text: stamp + (line.markup ?? form.line(line)), time };
  };
}

interface Store<T, Kept> {
  append(item: T): unknown;
  drain(): AsyncIterable<Kept>;
  close(): void;
}

/** A terminal can forget its history at any moment, so nothing is certain until the end. */
async function* afterForgetting<T, Kept>(
  batches: AsyncIterable<Line[]>,
  convert: (lines: Line[]) => T,
  newStore: () => Store<T, Kept>,
): AsyncGenerator<Kept> {
  let store = newStore();
  for await (const lines of batches) {
    const forgotten = lines.lastIndexOf(FORGET) + 1;
    if (forgotten > 0) {
      store.close();
      store = newStore();
    }
    store.append(convert(lines.slice(forgotten)));
  }
  yield* store.drain();
}

function linesOf(
  { header, batches }: Recording,
  form: Form,
  options: RenderOptions,
  timed: boolean,
): AsyncIterable<Line[]> {
  const { view } = options;
  const settings = { ...options, styled: form !== TEXT, timed, merged: true, markup: form.markup };
  const size = sizeOf(header);
  const step =
    view === 'screen' ? lastScreen(size, settings) : view ? scrollback(size, settings) : new Transcript(size, settings);
  return runScrolling(upTo(options.at, batches), step, smallPieces);
}

/** A line that is continued gets no line end. */
export async function* renderLines(
  recording: Recording,
  form: Form,
  options: RenderOptions = {},
): AsyncGenerator<Chunk> {
  const lines = linesOf(recording, form, options, options.timestamps === true);
  const write = lineWriter(form, options);
  const toText = (some: readonly Line[]): string => {
    let output = '';
    for (const line of some) output += line.continued ? write(line).text : `${write(line).text}\n`;
    return output;
  };
  yield form.start;
  if (options.view === 'scrollback') yield* afterForgetting(lines, toText, () => new SpoolFile());
  else for await (const some of lines) for (const few of slices(some)) yield toText(few);
  yield await form.end();
}

/** A recording with an event for each line. */
export function linesAsEvents(recording: Recording, form: Form, options: RenderOptions = {}): Recording {
  const lines = linesOf(recording, form, options, true);
  const write = lineWriter(form, options);
  let held = '';
  const toEvents = (some: readonly Line[]): Batch =>
    some.flatMap((line) => {
      const { text, time } = write(line);
      held += text;
      if (line.continued && held.length <= MAX_EVENT_LENGTH) return [];
      const event = Event.of(time, 'o', line.continued ? held : `${held}\r\n`);
      held = '';
      return [event];
    });
  async function* batches(): AsyncGenerator<Batch> {
    if (options.view === 'scrollback') yield* afterForgetting(lines, toEvents, () => new Spool());
    else for await (const some of lines) yield toEvents(some);
  }
  return { header: withoutDuration(recording.header), batches: batches() };
}
