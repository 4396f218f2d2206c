import { printable } from '../stream/errors.js';
import { Event } from '../stream/event.js';
import { sizeOf } from '../stream/header.js';
import { printableJson } from '../stream/json.js';
import { type Filter, type Recording, stepFilter } from '../stream/recording.js';
import { formatSeconds, SECOND } from '../stream/time.js';
import { runScrolling } from '../screen/passages.js';
import { type Hit, Search } from '../screen/search.js';

export interface GrepOptions {
  /** What to print: each hit, how many there are, or the name of a recording that has one. */
  readonly list: 'hits' | 'count' | 'name';
  readonly json: boolean;
  readonly name: string;
  readonly showName: boolean;
}

/** The lines that matched on the screen, a batch at a time. */
export const findHits = ({ header, batches }: Recording, pattern: RegExp): AsyncIterable<Hit[]> =>
  runScrolling(batches, new Search(sizeOf(header), pattern));

/** Lists the lines that matched on the screen. */
export async function* grep(
  recording: Recording,
  pattern: RegExp,
  options: GrepOptions,
): AsyncGenerator<{ text: string; found: boolean }> {
  const { list, json, name: file } = options;
  const entry = (text: string, fields: object): string => {
    const named = options.showName && list !== 'name' ? `${file}:${text}` : text;
    return `${json ? printableJson({ file, ...fields }) : printable(named)}\n`;
  };
  let count = 0;
  for await (const hits of findHits(recording, pattern)) {
    count += hits.length;
    if (list === 'name') {
      yield { text: entry(file, {}), found: true };
      return;
    }
    if (list === 'count') continue;
    const lines = hits.map(({ time, line }) => entry(`${formatSeconds(time)}:${line}`, { time: time / SECOND, line }));
    yield { text: lines.join(''), found: true };
  }
  if (list === 'count') yield { text: entry(String(count), { count }), found: count > 0 };
}

/** Adds a marker, labelled with the line, after each event that brings a match to the screen. */
export const markHits = (pattern: RegExp): Filter =>
  stepFilter((header) => {
    const search = new Search(sizeOf(header), pattern, true);
    return {
      event(event, out) {
        const hits: Hit[] = [];
        search.event(event, hits);
        out.push(event);
        for (const { time, line } of hits) out.push(Event.of(time, 'm', line.trim()));
      },
    };
  });
