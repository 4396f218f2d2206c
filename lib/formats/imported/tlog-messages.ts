// Finds tlog's messages in the lines of a file, a journal export or a syslog, and takes their timing apart.
import { TermpipeError } from '../../stream/errors.js';
import { isRecord } from '../../stream/header.js';
import { parseJson } from '../../stream/json.js';
import { checkedSize, type Size } from '../../stream/size.js';
import { parseEntry, textIn } from './entries.js';

export type Message = Record<string, unknown> & { readonly id: number; readonly pos: number; readonly timing: string };

/** What happened `delay` milliseconds into a message. */
export type Happening = { readonly delay: number } & ({ code: 'o' | 'i'; bytes: Buffer } | { code: 'r'; size: Size });

const NOT_A_MESSAGE = 'this is not a tlog message with ver, id, pos and timing';
const BAD_TIMING = "the message's timing does not fit its text";

const MESSAGE_START = /\{\s*"ver"\s*:\s*"?\d[\d.]*"?\s*,\s*"(?:host|rec|id)"/;
const SYSLOG_LINE = /^[^\n{]{0,40}\d\d:\d\d:\d\d[^\n{]*\{\s*"ver"[^\n]*"timing"/m;

const hasKeys = (text: string): boolean => ['ver', 'id', 'pos', 'timing'].every((key) => text.includes(`"${key}"`));

export function isTlog(text: string): boolean {
  const [first = ''] = text.trimStart().split('\n', 1);
  if (first.startsWith('{'))
    return hasKeys(first) || (/"(?:__CURSOR|MESSAGE)"/.test(first) && text.includes('"TLOG_REC"'));
  if (first.startsWith('__CURSOR=')) return true;
  // A terminal that showed such lines would have left escapes or returns.
  return !/[\x1b\r]/.test(text) && (/^(?:TLOG_REC=|MESSAGE=\{"ver":)/m.test(text) || SYSLOG_LINE.test(text));
}

/** Whether some text has a message in it, as it is or quoted in a journal's JSON. */
export const holdsTlog = (text: string): boolean => MESSAGE_START.test(text.replaceAll('\\"', '"'));

/** Whether a line of `journalctl -o export` only describes an entry. */
export const isJournalField = (text: string): boolean => /^(?!MESSAGE=)[A-Z_][A-Z\d_]*(?:=|$)/.test(text);

const isCount = (value: unknown): value is number => Number.isSafeInteger(value) && Number(value) >= 0;

const isBytes = (value: unknown): value is number[] =>
  Array.isArray(value) && value.every((byte) => isCount(byte) && byte <= 0xff);

function checkedMessage(value: unknown): Message {
  if (!isRecord(value) || !isCount(value.id) || !isCount(value.pos) || typeof value.timing !== 'string')
    throw new TermpipeError(NOT_A_MESSAGE);
  if (!/^[12](?:\.\d+)?$/.test(String(value.ver)))
    throw new TermpipeError('only tlog messages up to version 2 are read');
  return value as Message;
}

/** The message in a line that other services may have written. */
function messageWithin(text: string): Message | undefined {
  const start = text.search(MESSAGE_START);
  return start < 0 ? undefined : checkedMessage(parseEntry(text.slice(start), NOT_A_MESSAGE));
}

/** Makes a function that gives the message of each line in turn, if it has one. */
export function messageFinder(): (text: string) => Message | undefined {
  let isJson: boolean | undefined;
  return (text) => {
    isJson ??= text.startsWith('{');
    if (!isJson) {
      const value = text.startsWith('{') && hasKeys(text) ? parseJson(text) : undefined;
      return value === undefined ? messageWithin(text.replace(/^MESSAGE=/, '')) : checkedMessage(value);
    }
    const value = parseEntry(text, NOT_A_MESSAGE);
    if (!isRecord(value) || !('MESSAGE' in value || '__CURSOR' in value)) return checkedMessage(value);
    // `journalctl -o json` gives unprintable text as bytes, and long text as null.
    const { MESSAGE: inner } = value;
    if (inner === null && 'TLOG_REC' in value)
      throw new TermpipeError('journalctl left this message out, lacking --all');
    return messageWithin(isBytes(inner) ? Buffer.from(inner).toString() : (textIn(inner) ?? ''));
  };
}

/** One direction's text, and the bytes that its replacement characters stand for. */
class Traffic {
  private readonly text: string;
  private readonly bytes: Buffer;
  private textAt = 0;
  private bytesAt = 0;

  constructor(text: unknown = '', bytes: unknown = []) {
    if (typeof text !== 'string' || !isBytes(bytes))
      throw new TermpipeError("the message's text or bytes are not valid");
    this.text = text;
    this.bytes = Buffer.from(bytes);
  }

  get usedUp(): boolean {
    return this.textAt === this.text.length && this.bytesAt === this.bytes.length;
  }

  /** Takes some code points, and gives them, or else the `byteCount` bytes that they stand for. */
  take(count: number, byteCount?: number): Buffer {
    const start = this.textAt;
    for (let taken = 0; taken < count; taken++) {
      const point = this.text.codePointAt(this.textAt);
      if (point === undefined) throw new TermpipeError(BAD_TIMING);
      this.textAt += point > 0xffff ? 2 : 1;
    }
    if (byteCount === undefined) return Buffer.from(this.text.slice(start, this.textAt));
    this.bytesAt += byteCount;
    if (this.bytesAt > this.bytes.length) throw new TermpipeError(BAD_TIMING);
    return this.bytes.subarray(this.bytesAt - byteCount, this.bytesAt);
  }
}

export function happeningsOf(message: Message): Happening[] {
  const traffic = { o: new Traffic(message.out_txt, message.out_bin), i: new Traffic(message.in_txt, message.in_bin) };
  const token = /([+<>])(\d+)|([[\]])(\d+)\/(\d+)|=(\d+)x(\d+)/y;
  const happenings: Happening[] = [];
  let delay = 0;
  while (token.lastIndex < message.timing.length) {
    const match = token.exec(message.timing);
    if (!match) throw new TermpipeError("the message's timing is not like +10>2");
    const [, sign, count, bracket, skipped, byteCount, cols, rows] = match;
    const code = sign === '<' || bracket === '[' ? 'i' : 'o';
    if (sign === '+') delay += Number(count);
    else if (sign) happenings.push({ delay, code, bytes: traffic[code].take(Number(count)) });
    else if (bracket) happenings.push({ delay, code, bytes: traffic[code].take(Number(skipped), Number(byteCount)) });
    else if (Number(cols) + Number(rows) > 0)
      happenings.push({ delay, code: 'r', size: checkedSize(Number(cols), Number(rows)) });
  }
  if (!traffic.o.usedUp || !traffic.i.usedUp) throw new TermpipeError(BAD_TIMING);
  return happenings;
}
