import { aChoice, aFileName, aPositiveNumber, aWholeNumber } from '../stream/checks.js';
import { quote, TermpipeError } from '../stream/errors.js';
import { parseDecimal } from '../stream/time.js';
import type { Parse } from './command.js';

export const positiveNumber: Parse<number> = (text) => aPositiveNumber(parseDecimal(text), text);

export const wholeNumber =
  (least: number, most?: number): Parse<number> =>
  (text) =>
    aWholeNumber(least, most)(/^\d+$/.test(text) ? Number(text) : NaN, text);

export const oneOf = <const T extends string>(choices: readonly T[]): Parse<T> =>
  Object.assign((text: string) => aChoice(choices)(text, text), { choices });

export const fileName: Parse<string> = aFileName;

/** Bytes, with util-linux's suffixes: K and KiB are 1024, KB is 1000. */
export const byteCount: Parse<number> = (text) => {
  const [, amount = '', letter = '', suffix = ''] = /^([\d.,]+) ?(?:([KMGTP])(i?B)?|B)?$/i.exec(text) ?? [];
  const power = letter === '' ? 0 : 'KMGTP'.indexOf(letter.toUpperCase()) + 1;
  const bytes = (parseDecimal(amount) ?? 0) * (suffix.length === 1 ? 1000 : 1024) ** power;
  if (bytes >= 1) return bytes;
  throw new TermpipeError(`${quote(text)} is not a size; write it like 500KB or 10MiB`);
};

/** A control key such as `Ctrl-a`, `C-a` or `^A` as its byte, or -1 for `none`. */
export const controlKey: Parse<number> = (text) => {
  const letter = /^(?:\^|c(?:trl)?[-+])([@-_a-z])$/i.exec(text)?.[1];
  if (letter !== undefined) return letter.charCodeAt(0) & 0x1f;
  if (text === 'none' || text === '') return -1;
  throw new TermpipeError(`${quote(text)} is not a control key; write it like Ctrl-a, or none`);
};
