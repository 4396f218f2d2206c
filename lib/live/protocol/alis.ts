// ALiS v1, asciinema's live format: one item in each binary message, with numbers in unsigned LEB128.
import { TermpipeError } from '../../stream/errors.js';
import { Event } from '../../stream/event.js';
import type { HeaderTheme } from '../../stream/header.js';
import { checkedSize, formatSize, parseSize, type Size } from '../../stream/size.js';
import type { Micros } from '../../stream/time.js';

export const ALIS_MAGIC = Buffer.from('ALiS\x01');

const INIT = 0x01;
const END = 0x04;

/** The state of a stream, from which its events go on. */
export interface Init {
  /** The id of the last event that it includes. */
  readonly id: number;
  readonly time: Micros;
  readonly size: Size;
  readonly theme: HeaderTheme | undefined;
  readonly screen: string;
}

/** An event's time is the pause before it. */
export type Item =
  { kind: 'init'; init: Init } | { kind: 'event'; id: number; event: Event } | { kind: 'end' } | { kind: 'other' };

function numbers(...values: number[]): number[] {
  const bytes: number[] = [];
  for (let value of values) {
    for (; value >= 0x80; value = Math.floor(value / 0x80)) bytes.push((value % 0x80) | 0x80);
    bytes.push(value);
  }
  return bytes;
}

function withText(start: readonly number[], text: string): Buffer {
  const bytes = Buffer.from(text);
  return Buffer.concat([Buffer.from([...start, ...numbers(bytes.length)]), bytes]);
}

export function encodeInit({ id, time, size, theme, screen }: Init): Buffer {
  const colours = theme ? [theme.fg, theme.bg, ...theme.palette.split(':')] : [];
  const levels = Buffer.from(colours.join('').replaceAll('#', ''), 'hex');
  return withText(
    [INIT, ...numbers(id, time, size.cols, size.rows), Math.max(0, colours.length - 2), ...levels],
    screen,
  );
}

export function encodeEvent(id: number, pause: Micros, { code, text }: Event): Buffer {
  const start = [code.charCodeAt(0), ...numbers(id, pause)];
  if (code === 'x') return Buffer.from([...start, ...numbers(/^\d{1,9}$/.test(text) ? Number(text) : 0)]);
  if (code !== 'r') return withText(start, text);
  const { cols, rows } = parseSize(text);
  return Buffer.from([...start, ...numbers(cols, rows)]);
}

export const encodeEnd = (id: number): Buffer => Buffer.from([END, ...numbers(id, 0)]);

export function decodeItem(message: Buffer): Item {
  let at = 1;
  const take = (count: number): Buffer => {
    if (at + count > message.length) throw new TermpipeError('a message is cut off');
    at += count;
    return message.subarray(at - count, at);
  };
  const number = (): number => {
    for (let value = 0, scale = 1; scale < 2 ** 50; scale *= 0x80) {
      const byte = take(1).readUInt8();
      value += (byte & 0x7f) * scale;
      if (byte < 0x80 && value < 2 ** 50) return value;
    }
    throw new TermpipeError('a number is too large');
  };
  const code = String.fromCharCode(message[0] ?? 0);
  if (message[0] === END) return { kind: 'end' };
  if (message[0] === INIT) {
    const id = number();
    const time = number();
    const size = checkedSize(number(), number());
    const count = take(1).readUInt8();
    if (![0, 8, 16].includes(count)) throw new TermpipeError('the theme is not valid');
    const [fg = '', bg = '', ...palette] = Array.from(
      { length: count && count + 2 },
      () => `#${take(3).toString('hex')}`,
    );
    const theme = count === 0 ? undefined : { fg, bg, palette: palette.join(':') };
    return { kind: 'init', init: { id, time, size, theme, screen: take(number()).toString() } };
  }
  if (!/[oimrx]/.test(code)) return { kind: 'other' };
  const id = number();
  const pause = number();
  const text =
    code === 'r'
      ? formatSize(checkedSize(number(), number()))
      : code === 'x'
        ? String(number())
        : take(number()).toString();
  return { kind: 'event', id, event: Event.of(pause, code, text) };
}
