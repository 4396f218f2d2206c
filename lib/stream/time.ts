import { aString } from './checks.js';
import { quote, TermpipeError } from './errors.js';

/** A time or a pause, in whole microseconds. */
export type Micros = number;

export const MILLISECOND: Micros = 1000;
export const SECOND: Micros = 1_000_000;

export const fromSeconds = (seconds: number): Micros => Math.round(seconds * SECOND);

// Number-to-string conversion of a fraction is the slowest step in writing an event, so digits come from tables.
const PADDED = Array.from({ length: 1000 }, (_, n) => String(1000 + n).slice(1));
const TRIMMED = PADDED.map((digits, n) => digits.slice(0, n % 100 === 0 ? 1 : n % 10 === 0 ? 2 : 3));

/** Seconds with up to six decimals and at least one, as asciinema writes them: `1.0`, `0.000005`. */
export function formatSeconds(time: Micros): string {
  if (time > Number.MAX_SAFE_INTEGER)
    throw new TermpipeError('the result would last over 285 years; check the numbers');
  const seconds = Math.floor(time / SECOND);
  const fraction = (time - seconds * SECOND) | 0;
  const high = (fraction / 1000) | 0;
  const low = fraction - high * 1000;
  return low === 0 ? `${seconds}.${TRIMMED[high] ?? ''}` : `${seconds}.${PADDED[high] ?? ''}${TRIMMED[low] ?? ''}`;
}

/** Reads an unsigned decimal number, written with a point or a comma. */
export function parseDecimal(text: string): number | undefined {
  return /^(\d+[.,]?\d*|[.,]\d+)(e[-+]?\d+)?$/i.test(text) ? Number(text.replace(',', '.')) : undefined;
}

const UNITS: Record<string, number> = { ms: 0.001, s: 1, m: 60, h: 3600 };

function secondsIn(text: string): number | undefined {
  const clock = /^(?:(\d+):(?=[0-5]?\d:))?(\d+):([0-5]?\d(?:[.,]\d+)?)$/.exec(text);
  if (clock) return Number(clock[1] ?? 0) * 3600 + Number(clock[2]) * 60 + (parseDecimal(clock[3] ?? '') ?? 0);
  if (!/^([\d.,]+(ms|s|m|h))+$/.test(text)) return parseDecimal(text);
  let seconds = 0;
  for (const [, amount = '', unit = ''] of text.matchAll(/([\d.,]+)(ms|s|m|h)/g)) {
    seconds += (parseDecimal(amount) ?? NaN) * (UNITS[unit] ?? NaN);
  }
  return seconds;
}

/** Reads `1.5`, `1,5`, `200ms`, `2m`, `1m30s`, `1:23` or `1:02:03`. */
export function parseTime(text: string): Micros {
  const time = fromSeconds(secondsIn(aString(text).trim()) ?? NaN);
  if (Number.isSafeInteger(time)) return time;
  throw new TermpipeError(`${quote(text)} is not a time; write it like 1.5, 200ms, 2m or 1:23`);
}
