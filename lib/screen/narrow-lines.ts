// Lays out a passage's lines without cells, where each character takes one column. The emulator gets the other lines.
import type { Event } from '../stream/event.js';
import { type Passage, textOfPassage } from './passages.js';
import { penChanges, withoutColours } from './plain-lines.js';
import type { Screen } from './screen.js';

/** ASCII, the Latin, Greek and Cyrillic letters, dashes and quotes, arrows, boxes, and check marks. */
const NARROW = ' -~\xa1-\u02ff\u0370-\u0482\u2010-\u2027\u2190-\u21ff\u2500-\u25fc\u2713-\u2718';

const NARROW_TEXT = new RegExp(`[\r\n${NARROW}]*`, 'y');

/** After a full row this rubs out the last character. */
const ERASES = /\x1b\[0?K/;

/** Where the first character from `start` on is that may not take one column. */
function narrowUpTo(text: string, start: number): number {
  NARROW_TEXT.lastIndex = start;
  NARROW_TEXT.test(text);
  return NARROW_TEXT.lastIndex;
}

export const isNarrow = (text: string): boolean => narrowUpTo(text, 0) === text.length;

export interface LineReader {
  /** Takes a line, which stands from `start` up to `end` in the output, or returns false to have it emulated. */
  take(text: string, start: number, end: number): boolean;
  emulate(event: Event): void;
}

export function readNarrowLines(passage: Passage, screen: Screen, reader: LineReader): void {
  const { output } = passage;
  const { cols } = screen.size;
  const coloured = output.text;
  const bare = withoutColours(textOfPassage(passage));
  const hasColours = bare.length < passage.end - passage.start;
  /** The screen has had the output up to `done`. The lines from there up to `taken` were taken, and none since. */
  let done = passage.start;
  let taken = done;
  const catchUp = (end: number): void => {
    screen.write(penChanges(coloured.slice(done, taken)));
    for (const event of output.events(taken, end)) reader.emulate(event);
    done = end;
    taken = end;
  };
  let narrowEnd = Buffer.byteLength(bare) === bare.length && !bare.includes('\t') ? bare.length : -1;
  for (let at = 0, start = done; at < bare.length;) {
    if (narrowEnd < at) narrowEnd = narrowUpTo(bare, at);
    const length = bare.indexOf('\r', at) - at;
    const end = hasColours ? coloured.indexOf('\r', start) : start + length;
    if (at + length < narrowEnd && (length < cols || !hasColours || !ERASES.test(coloured.slice(start, end)))) {
      if (taken < start) catchUp(start);
      if (reader.take(bare.slice(at, at + length), start, end)) taken = end + 2;
    }
    at += length + 2;
    start = end + 2;
  }
  catchUp(passage.end);
}
