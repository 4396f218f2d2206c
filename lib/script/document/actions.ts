// The items of a script's `actions`.
import { compilePattern } from '../../match/pattern.js';
import { KEY_NAMES, keySequence } from '../../screen/keys.js';
import { advice, kind, oneKindOf, type Place, required, type Table } from '../../settings/shape.js';
import { isScalar, scalarText, time, wholeNumber } from '../../settings/values.js';
import { aChoice, aFileName } from '../../stream/checks.js';
import { quote, TermpipeError } from '../../stream/errors.js';
import { isRecord } from '../../stream/header.js';
import { MAX_COLS, MAX_ROWS } from '../../stream/limits.js';
import { checkScreenshotName } from '../output-kinds.js';
import { type Action, MAX_KEY_COUNT, type Pattern, type Target } from '../script.js';
import { delay } from './delay.js';

/** An action, or a file to take in at its place. */
export type Item = Action | { readonly id: 'Include'; readonly where: string; readonly path: string };

/** The keys whose value is always text, so that a bare `null` or `~` there is a word. */
export const TYPED_KEYS = ['text', 'key', 'keys', 'regex', 'gone', 'absent', 'label', 'comment', 'replacement'];

export const SIZE_KEYS = { cols: wholeNumber(2, MAX_COLS), rows: wholeNumber(2, MAX_ROWS) };

const neededText = required(scalarText);

function keyNames(value: unknown): string[] {
  const names = [value].flat().map(scalarText);
  const unknown = names.find((name) => keySequence(name, false) === undefined);
  if (unknown === undefined) return names;
  throw new TermpipeError(`there is no key ${quote(unknown)}; ${advice(unknown, KEY_NAMES)}`);
}

function screenPattern(value: unknown): Pattern {
  const written = scalarText(value);
  return { written, regex: compilePattern(written, { lines: true }) };
}

const choice =
  <const T>(choices: readonly T[]) =>
  (value: unknown): T =>
    aChoice(choices)(value, scalarText(value));

export const fileName = (value: unknown): string => aFileName(scalarText(value));

const screenshotName = (value: unknown): string => checkScreenshotName(fileName(value));

const count = wholeNumber(1, MAX_KEY_COUNT);

const TARGET_KEYS = { regex: screenPattern, col: wholeNumber(1, MAX_COLS), row: wholeNumber(1, MAX_ROWS) };

function targetOf({ regex, col, row }: Table<typeof TARGET_KEYS>, place: Place): Target {
  if (col === undefined && row === undefined) return { match: regex };
  if (regex) throw place.error('give a regex or a cell, not both');
  if (col === undefined || row === undefined) throw place.missing(col === undefined ? 'col' : 'row');
  return { column: col - 1, row: row - 1 };
}

const actionTable = oneKindOf<Item>('action_id', {
  Input: kind({ text: neededText, pre_nl_delay: delay, post_nl_delay: delay }, (given, { where }) => ({
    id: 'Input',
    where,
    text: given.text,
    before: given.pre_nl_delay,
    after: given.post_nl_delay,
  })),
  Type: kind({ text: neededText }, ({ text }, { where }) => ({ id: 'Type', where, text })),
  Key: kind({ key: keyNames, keys: keyNames, count }, (given, place) => {
    const keys = given.keys ?? given.key;
    if (!keys) throw place.missing('key');
    return { id: 'Key', where: place.where, keys: Array.from({ length: given.count ?? 1 }, () => keys).flat() };
  }),
  Paste: kind({ text: neededText }, ({ text }, { where }) => ({ id: 'Paste', where, text })),
  Click: kind({ ...TARGET_KEYS, button: choice(['left', 'middle', 'right']), count }, (given, place) => {
    if (!given.regex && given.col === undefined && given.row === undefined)
      throw place.missing('regex', 'give it, or col and row');
    return {
      id: 'Mouse',
      where: place.where,
      button: given.button ?? 'left',
      count: given.count ?? 1,
      target: targetOf(given, place),
    };
  }),
  Scroll: kind({ ...TARGET_KEYS, direction: required(choice(['up', 'down'])), count }, (given, place) => ({
    id: 'Mouse',
    where: place.where,
    button: given.direction === 'up' ? 'wheelUp' : 'wheelDown',
    count: given.count ?? 1,
    target: targetOf(given, place),
  })),
  Wait: kind(
    { regex: screenPattern, gone: screenPattern, until: choice(['command', 'exit']), settle: time, timeout: time },
    ({ regex, gone, ...others }, { where }) => ({ ...others, id: 'Wait', where, shown: regex, absent: gone }),
  ),
  Expect: kind(
    { regex: screenPattern, absent: screenPattern, status: wholeNumber(0, 255) },
    ({ regex, absent, status }, place) => {
      if (!regex && !absent && status === undefined) throw place.missing('regex', 'give it, absent or status');
      return { id: 'Expect', where: place.where, shown: regex, absent, status };
    },
  ),
  Screenshot: kind({ file: required(screenshotName) }, ({ file }, { where }) => ({
    id: 'Screenshot',
    where,
    path: file,
  })),
  Include: kind({ file: required(fileName) }, ({ file }, { where }) => ({ id: 'Include', where, path: file })),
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
export function readAction(value: unknown, place: Place): Item {
  if (isScalar(value)) return { id: 'Input', where: place.where, text: String(value) };
  if (Array.isArray(value)) throw place.error('a line that starts with [ reads as a list; put it in quotes');
  refuseLineAsKey(value, place);
  return actionTable(value, place);
}
