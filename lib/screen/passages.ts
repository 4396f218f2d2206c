// The fast path for output that only scrolls. A property test holds each of its users equal to the emulator.
import type { Event } from '../stream/event.js';
import { JoinedOutput } from '../stream/joined-output.js';
import { type Batch, type Step, stepThrough } from '../stream/recording.js';
import type { Size } from '../stream/size.js';
import { plainLines } from './plain-lines.js';

/**
 * Plain lines, from `start` up to `end` of some output, with a screenful more of them on either side and a screen that `scrollsPlainly`. So they come to a
 * fresh row at the bottom of the screen, and leave nothing behind but a pen.
 */
export interface Passage {
  readonly output: JoinedOutput;
  readonly start: number;
  readonly end: number;
}

interface Terminal {
  readonly size: Size;
  readonly scrollsPlainly: boolean;
}

export interface ScrollStep<T> extends Omit<Step<T>, 'done' | 'flush'> {
  readonly screen: Terminal;
  /** Takes a passage in place of its events, or returns false to be given those. */
  pass(passage: Passage, out: T[]): boolean;
}

/** A longer run of lines is cut, so that memory does not depend on the size of an event. */
const PASSAGE_LENGTH = 32 * 1024;

export const textOfPassage = ({ output, start, end }: Passage): string => output.text.slice(start, end);

/** Input and markers lie within a passage unseen. Any other event may change how output is read. */
const interrupts = ({ code }: Event): boolean => code !== 'o' && code !== 'i' && code !== 'm';

/** Yields the events that need the emulator, in parts, and between those offers each passage to `pass`. */
function* aroundRuns(batch: Batch, screen: Terminal, pass: (passage: Passage) => boolean): Generator<Batch> {
  const output = new JoinedOutput(batch);
  const { text } = output;
  let done = 0;
  for (const { start: first, from, to } of plainLines(text, screen.size.rows)) {
    yield output.events(done, first);
    done = first;
    if (!screen.scrollsPlainly) continue;
    for (let start = from, end; start < to; start = end) {
      end = Math.min(to, text.indexOf('\n', start + PASSAGE_LENGTH) + 1 || to);
      if (end - start > 2 * PASSAGE_LENGTH) continue;
      yield output.events(done, start);
      done = pass({ output, start, end }) ? end : start;
    }
  }
  yield output.events(done);
}

/** As `aroundRuns`, for events of any kind. Each part must be on the screen before the next is taken. */
function* aroundPassages(batch: Batch, screen: Terminal, pass: (passage: Passage) => boolean): Generator<Batch> {
  let start = 0;
  let count = 0;
  for (const event of batch) {
    count++;
    if (count < batch.length && !interrupts(event)) continue;
    yield* aroundRuns(batch.slice(start, count), screen, pass);
    start = count;
  }
}

/** As `stepThrough`, with the fast path. */
export function scrollThrough<T>(batch: Batch, step: ScrollStep<T>): T[] {
  const out: T[] = [];
  for (const part of aroundPassages(batch, step.screen, (passage) => step.pass(passage, out)))
    for (const event of part) step.event(event, out);
  return out;
}

/** As `runStep`, with the fast path. `cut` divides the events that are emulated, where one could make many results. */
export async function* runScrolling<T>(
  batches: AsyncIterable<Batch>,
  step: ScrollStep<T>,
  cut = (batch: Batch): Iterable<Batch> => [batch],
): AsyncGenerator<T[]> {
  const out: T[] = [];
  for await (const batch of batches) {
    for (const part of aroundPassages(batch, step.screen, (passage) => step.pass(passage, out))) {
      if (out.length > 0) yield out.splice(0);
      for (const piece of cut(part)) {
        const made = stepThrough(piece, step);
        if (made.length > 0) yield made;
      }
    }
  }
  step.end?.(out);
  if (out.length > 0) yield out;
}
