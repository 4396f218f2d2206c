// The text of a small file that a person has saved with an editor.
import { isUtf8 } from 'node:buffer';
import { TermpipeError } from '../stream/errors.js';
import { decodeLossless } from '../stream/utf8.js';

/** A byte-order mark, or an ASCII character of two bytes. */
const UTF16 = { 'utf-16le': /^(?:\xff\xfe|[\t-~]\0)/, 'utf-16be': /^(?:\xfe\xff|\0[\t-~])/ };

/** A byte that is not UTF-8, unless a comment has begun before it. */
const STRAY_BYTE = /^(?:(?!(?:^|\s)[#;]\s|^\s*[#;]).)*?[\udc80-\udcff]/u;

/** With lone CRs as line ends, a comment on the first line would swallow the whole file. */
const withLineFeeds = (text: string): string => (text.includes('\n') ? text : text.replaceAll('\r', '\n'));

/** Reads UTF-8 or UTF-16, with or without a byte-order mark. */
export function textOfFile(bytes: Buffer, name: string): string {
  const start = bytes.toString('latin1', 0, 2);
  const utf16 = Object.entries(UTF16).find(([, pattern]) => pattern.test(start))?.[0];
  const text = withLineFeeds(new TextDecoder(utf16 ?? 'utf-8').decode(bytes));
  if (text.includes('\0')) throw new TermpipeError(`${name}: a binary file, or text in UTF-32; save it as UTF-8`);
  if (utf16 !== undefined || isUtf8(bytes)) return text;
  const lines = withLineFeeds(decodeLossless(bytes)).split('\n');
  const bad = lines.findIndex((line) => STRAY_BYTE.test(line));
  if (bad >= 0) throw new TermpipeError(`${name}:${bad + 1}: this is neither UTF-8 nor UTF-16; save the file as UTF-8`);
  return text;
}
