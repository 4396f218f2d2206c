// How a terminal's traffic reads without an emulator.
import { SEQUENCE } from '../screen/escapes.js';
import { TracedText } from './traced-text.js';

/** What is not text: sequences, and controls that neither print nor move. */
export const UNSEEN = new RegExp(`${SEQUENCE.source}|[\\0\\x07\\x0e\\x0f]`, 'g');

/** The start of a string such as a window title, up to its text. */
export const STRING = /^\x1b(?:\]\d*;?|[PX^_k])/;

/** Colours, modes, erasing in the line and character sets leave the cursor where it is. */
export const IN_PLACE = /^(?:[^\x1b]|\x1b(?:\[[ -?]*[mKhlqX@P]|[ -/]+.|[=>7\\]))$/;

/** Readline goes on to the next row with a space and CR, or with CR and the last character again. NULs take their place. */
export function joinWrappedRows(output: string): string {
  if (output.length <= 3 && output.endsWith(' \r')) return `${output.slice(0, -2)}\0\0`;
  return /\r\S/.test(output) ? output.replace(/(?<=\w) \r(?=\w)|(\w)\r(?=\1)/g, '\0\0') : output;
}

const UNSEEN_OR_BREAK = new RegExp(`${UNSEEN.source}|[\\r\\n\\b]`, 'g');

export interface Readable {
  /** With a line feed wherever the cursor jumps. */
  readonly text: TracedText;
  /** Titles, links, marks and other strings, from their first character after ESC and its letter. */
  readonly strings: readonly { readonly body: string; readonly origin: number }[];
  /** Where in the traffic its last line starts. */
  readonly lastLine: number;
}

/** Reads traffic of whole sequences, which stands at `origin`. */
export function readable(traffic: string, origin: number): Readable {
  const text = new TracedText();
  const strings = [];
  let from = 0;
  let lastLine = 0;
  for (const { 0: sequence, index } of traffic.matchAll(UNSEEN_OR_BREAK)) {
    text.addFrom(traffic.slice(from, index), origin + from);
    from = index + sequence.length;
    if (IN_PLACE.test(sequence) && !/^[\r\n\b]/.test(sequence)) continue;
    if (STRING.test(sequence))
      strings.push({ body: sequence.slice(2).replace(/(?:\x07|\x1b\\)$/, ''), origin: origin + index + 2 });
    text.add('\n');
    lastLine = from;
  }
  text.addFrom(traffic.slice(from), origin + from);
  return { text, strings, lastLine };
}
