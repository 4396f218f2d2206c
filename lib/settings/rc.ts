// Files of `key = value` lines in `[sections]`, in which a later line overrides an earlier one.
import type { Warn } from '../stream/errors.js';
import { splitLines } from '../stream/line-splitting.js';
import { Place } from './shape.js';

/** Checks a pair, and returns what its value means or undefined to leave it out. The key is as it was written. */
export type PairReader<T> = (key: string, value: string, place: Place) => T | undefined;

/** The pairs of each section, by their keys in lower case. Those before any section are under the empty name. */
export function readRc<T>(text: string, name: string, reader: PairReader<T>, warn: Warn): Map<string, Map<string, T>> {
  let section = new Map<string, T>();
  const sections = new Map([['', section]]);
  const lines = splitLines(text).map((line) => line.trim());
  for (const [at, line] of lines.entries()) {
    if (/^([#;]|$)/.test(line)) continue;
    const [, heading] = /^\[(.+)\]$/.exec(line) ?? [];
    if (heading !== undefined) {
      section = sections.get(heading) ?? new Map<string, T>();
      sections.set(heading, section);
      continue;
    }
    const place = new Place({ value: line, where: () => `${name}:${at + 1}` }, warn);
    const [, key, value = ''] = /^(\w+)\s*[=:]\s*(.*?)(?:\s+;.*)?$/.exec(line) ?? [];
    if (key === undefined) throw place.error('this is neither key = value nor [SECTION]');
    const meaning = value === '' ? undefined : place.blame(() => reader(key, value, place));
    if (meaning !== undefined) section.set(key.toLowerCase(), meaning);
  }
  return sections;
}
