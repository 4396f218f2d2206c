// Finds escape sequences in text, by the rules of the DEC parser that xterm follows (vt100.net/emu/dec_ansi_parser).
import { MIB } from '../stream/limits.js';

export const ESC = '\x1b';
export const CSI = `${ESC}[`;
export const OSC = `${ESC}]`;
export const ST = `${ESC}\\`;

/** Controls that act, or are ignored, in the middle of a sequence without ending it. */
const PASSING = '\\x00-\\x17\\x19\\x1c-\\x1f\\x7f';

// A string is an OSC, or a DCS, SOS, PM or APC, or the `ESC k` title of screen and tmux. Only an OSC ends at BEL.
// A title also ends with its line, as in tmux, so that a stray `ESC k` cannot swallow the output.
const OPEN_STRING = '\\x1b(?:\\][^\\x07\\x18\\x1a\\x1b]*|[PX^_][^\\x18\\x1a\\x1b]*|k[^\\x07\\n\\x18\\x1a\\x1b]*)';
const OPEN_CSI = `\\x1b[${PASSING}]*\\[[ -?${PASSING}]*`;
const OPEN_ESCAPE = `\\x1b[ -/${PASSING}]*`;

/** Matches each sequence, whole or broken off by the next. */
export const SEQUENCE = new RegExp(`${OPEN_STRING}(?:\\x07|\\x1b\\\\)?|${OPEN_CSI}[@-~]?|${OPEN_ESCAPE}[0-~]?`, 'g');

const UNFINISHED = new RegExp(`(?:${OPEN_STRING}\\x1b?|${OPEN_CSI}|${OPEN_ESCAPE})$`, 'y');

/** Longer sequences are dropped. Inline images are the only real ones that come near. */
const MAX_SEQUENCE_LENGTH = 8 * MIB;

/** Beyond this length, an unfinished sequence is not scanned again from its start. */
const RESCAN_LENGTH = 256;

function unfinishedAt(text: string, at: number): boolean {
  UNFINISHED.lastIndex = at;
  return at >= 0 && UNFINISHED.test(text);
}

/** Where the sequence starts that `text` ends in the middle of, or else the text's length. */
export function wholeLength(text: string): number {
  const last = text.lastIndexOf(ESC);
  if (last === text.length - 1 && last > 0) {
    const before = text.lastIndexOf(ESC, last - 1);
    if (unfinishedAt(text, before)) return before;
  }
  return unfinishedAt(text, last) ? last : text.length;
}

const C1 = /[\x80-\x9f]/;

/** Spells the C1 controls that start and end sequences with ESC, so that there is one form to look for. */
const sevenBit = (text: string): string =>
  C1.test(text)
    ? text.replace(/[\x90\x98\x9b-\x9f]/g, (c1) => ESC + String.fromCharCode(c1.charCodeAt(0) - 0x40))
    : text;

/** Moves the boundaries between pieces of output so that none falls inside an escape sequence. */
export class WholeSequences {
  /** The unfinished sequence that is held back. */
  pending = '';
  private opening = '';
  private overflowed = false;

  push(piece: string): string {
    const text = sevenBit(piece);
    if (this.opening !== '' && unfinishedAt(this.opening + text, 0) && !text.endsWith(ESC)) {
      this.overflowed ||= this.pending.length + text.length > MAX_SEQUENCE_LENGTH;
      this.pending = this.overflowed ? this.opening : this.pending + text;
      return '';
    }
    const joined = this.pending + text;
    const length = wholeLength(joined);
    this.pending = joined.slice(length);
    this.opening = this.pending.length > RESCAN_LENGTH && !this.pending.endsWith(ESC) ? this.pending.slice(0, 2) : '';
    if (!this.overflowed || length === 0) return joined.slice(0, length);
    this.overflowed = false;
    return joined.slice(0, length).replace(new RegExp(SEQUENCE.source), '');
  }

  /** What is still held back when the output ends. */
  flush(): string {
    const { pending } = this;
    this.pending = '';
    this.opening = '';
    return pending;
  }
}
