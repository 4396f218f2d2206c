// The items of a script's `actions`.
import { compilePattern } from '../../match/pattern.js';
import { KEY_NAMES, keySequence } from '../../screen/keys.js';
import { advice, kind, oneKindOf, type Place, required } from '../../settings/shape.js';
import { isScalar, scalarText, time, wholeNumber } from '../../settings/values.js';
import { quote, TermpipeError } from '../../stream/errors.js';
import { isRecord } from '../../stream/header.js';
import { MAX_COLS, MAX_ROWS } from '../../stream/limits.js';
import type { Size } from '../../stream/size.js';
import type { Micros } from '../../stream/time.js';
import { type Delay, delay } from './delay.js';

export type Action = { readonly where: string } & (
  | { readonly id: 'Input'; readonly text: string; readonly before?: Delay; readonly after?: Delay }
  | { readonly id: 'Type' | 'Marker' | 'Comment'; readonly text: string }
  | { readonly id: 'Key'; readonly keys: readonly string[] }
  | {
      readonly id: 'Wait';
      readonly pattern?: RegExp;
      readonly regex?: string;
      readonly settle?: Micros;
      readonly timeout?: Micros;
    }
  | { readonly id: 'Sleep'; readonly duration: Micros }
  | { readonly id: 'Resize'; readonly size: Size }
  | { readonly id: 'Hide' | 'Show' }
);

export const SIZE_KEYS = { cols: wholeNumber(2, MAX_COLS), rows: wholeNumber(2, MAX_ROWS) };

const MAX_KEY_COUNT = 10_000;

const neededText = required(scalarText);

function keyNames(value: unknown): string[] {
  const names = [value].flat().map(scalarText);
  const unknown = names.find((name) => keySequence(name, false) === undefined);
  if (unknown === undefined) return names;
  throw new TermpipeError(`there is no key ${quote(unknown)}; ${advice(unknown, KEY_NAMES)}`);
}

function screenPattern(value: unknown): { regex: string; pattern: RegExp } {
  const regex = scalarText(value);
  return { regex, pattern: compilePattern(regex, { lines: true }) };
}

const actionTable = oneKindOf<Action>('action_id', {
  Input: kind({ text: neededText, pre_nl_delay: delay, post_nl_delay: delay }, (given, { where }) => ({
    id: 'Input',
    where,
    text: given.text,
    before: given.pre_nl_delay,
    after: given.post_nl_delay,
  })),
  Type: kind({ text: neededText }, ({ text }, { where }) => ({ id: 'Type', where, text })),
  Key: kind({ key: keyNames, keys: keyNames, count: wholeNumber(1, MAX_KEY_COUNT) }, (given, place) => {
    const keys = given.keys ?? given.key;
    if (!keys) throw place.missing('key');
    return { id: 'Key', where: place.where, keys: Array.from({ length: given.count ?? 1 }, () => keys).flat() };
  }),
  Wait: kind({ regex: screenPattern, settle: time, timeout: time }, ({ regex, settle, timeout }, { where }) => ({
    id: 'Wait',
    where,
    ...regex,
    settle,
    timeout,
  })),
  Sleep: kind({ seconds: time, duration: time }, (given, place) => {
    const duration = given.duration ?? given.seconds;
    if (duration === undefined) throw place.missing('seconds');
    return { id: 'Sleep', where: place.where, duration };
  }),
  Resize: kind({ cols: required(SIZE_KEYS.cols), rows: required(SIZE_KEYS.rows) }, ({ cols, rows }, { where }) => ({
    id: 'Resize',
    where,
    size: { cols, rows },
  })),
  Marker: kind({ label: neededText }, ({ label }, { where }) => ({ id: 'Marker', where, text: label })),
  Comment: kind({ comment: neededText }, ({ comment }, { where }) => ({ id: 'Comment', where, text: comment })),
  Hide: kind({}, (_, { where }) => ({ id: 'Hide', where })),
  Show: kind({}, (_, { where }) => ({ id: 'Show', where })),
});

/** YAML reads `echo a: b` as the key `echo a`. */
export function refuseLineAsKey(value: unknown, place: Place): void {
  const line = isRecord(value) ? Object.keys(value).find((key) => key.includes(' ')) : undefined;
  if (line !== undefined) throw place.at(line).error('a line that holds a colon reads as a key; put it in quotes');
}

/** A line to type, or a table. */
export function readAction(value: unknown, place: Place): Action {
  if (isScalar(value)) return { id: 'Input', where: place.where, text: String(value) };
  refuseLineAsKey(value, place);
  return actionTable(value, place);
}
