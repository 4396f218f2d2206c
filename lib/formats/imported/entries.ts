// What the readers of formats with an entry on each line, and with their size among the events, have in common.
import type { Damage } from '../../stream/damage.js';
import { explain, TermpipeError } from '../../stream/errors.js';
import type { Event } from '../../stream/event.js';
import { BracketScanner, parseJson } from '../../stream/json.js';
import { readLines } from '../../stream/line-splitting.js';
import { type Batch, prepend, type Recording } from '../../stream/recording.js';
import { parseSize } from '../../stream/size.js';
import type { ReaderContext } from '../reader-context.js';

/** An entry that breaks off, which is damage only if another follows it. */
export class Unfinished extends TermpipeError {}

/** Parses an entry that is JSON. `problem` is what to say if it is not. */
export function parseEntry(text: string, problem: string): unknown {
  const value = parseJson(text);
  if (value !== undefined) return value;
  const breaksOff = text.startsWith('{') && new BracketScanner().scan(Buffer.from(text)) < 0;
  throw breaksOff ? new Unfinished(problem) : new TermpipeError(problem);
}

/** Yields what `parse` makes of the lines of each read. It throws for a bad line, and returns nothing to skip one. */
export async function* readEntries<Entry>(
  chunks: AsyncIterable<Buffer>,
  damage: Damage,
  parse: (text: string, line: number) => Entry | undefined,
): AsyncGenerator<Entry[]> {
  let line = 0;
  let unfinished: { line: number; problem: string } | undefined;
  for await (const lines of readLines(chunks, damage)) {
    const entries: Entry[] = [];
    try {
      for (const whole of lines) {
        line++;
        // A crash can leave zeros at the end of a file.
        const text = whole.replace(/^\0+/, '').trim();
        if (text === '') continue;
        if (unfinished) damage.bad(unfinished.line, unfinished.problem);
        unfinished = undefined;
        try {
          const entry = parse(text, line);
          if (entry !== undefined) entries.push(entry);
        } catch (error) {
          if (error instanceof Unfinished) unfinished = { line, problem: error.message };
          else damage.bad(line, explain(error));
        }
      }
    } finally {
      // The entries before a bad line come out first, however the input was chunked.
      if (entries.length > 0) yield entries;
    }
  }
  if (unfinished) damage.cutOff(unfinished.line);
}

/** Makes a recording whose size is its first event, if that is a resize. `fields` is asked once that has been read. */
export async function startingWithSize(
  batches: AsyncGenerator<Batch>,
  context: ReaderContext,
  fields: () => Record<string, unknown> = () => ({}),
): Promise<Recording> {
  let first = await batches.next();
  while (!first.done && first.value.length === 0) first = await batches.next();
  const events: Event[] = first.done ? [] : [...first.value];
  const resize = events[0]?.code === 'r' ? events.shift() : undefined;
  return {
    header: context.header(resize ? parseSize(resize.text) : {}, fields()),
    batches: prepend<Batch>(events.length > 0 ? { value: events } : undefined, batches),
  };
}

export const textIn = (value: unknown): string | undefined =>
  typeof value === 'string' && value !== '' ? value : undefined;
