// A tape's patterns are Go's, whose syntax differs from Python's in a few spellings.
import { compilePattern, literal } from '../../match/pattern.js';
import { TermpipeError } from '../../stream/errors.js';
import type { Pattern } from '../script.js';

const SPELLING = /\\Q([^]*?)(?:\\E|$)|\\x\{(\w+)\}|\\([pP])(?:\{(\w+)\}|(\w))|\\[^]/g;

/** `(?U)` swaps greedy and lazy, which has no bearing on whether there is a match. */
const FLAGS = /^(?:\(\?[imsU]+\))+/;

function respelled(whole: string, ...groups: (string | undefined)[]): string {
  const [quoted, code, property, longName, shortName] = groups;
  const name = longName ?? shortName;
  if (quoted !== undefined) return literal(quoted);
  if (code !== undefined) return `\\u{${code}}`;
  if (property === undefined || name === undefined) return whole;
  return `\\${property}{${name.length > 2 && name !== 'Any' ? 'Script=' : ''}${name}}`;
}

export function goPattern(written: string): Pattern {
  const opening = FLAGS.exec(written)?.[0] ?? '';
  const body = written.slice(opening.length).replace(SPELLING, respelled);
  if (/(?<!\\)\(\?[imsU-]+[:)]/.test(body))
    throw new TermpipeError('flags such as (?i) work only at the start of a pattern; move them there');
  const flags = opening.replace(/[^ims]/g, '');
  // Go's \d, \w and \b are ASCII. It is tried without that flag first, so that an error does not quote it.
  compilePattern(flags === '' ? body : `(?${flags})${body}`);
  return { written, regex: compilePattern(`(?a${flags})${body}`) };
}

export const plainPattern = (written: string): Pattern => ({
  written,
  regex: compilePattern(written, { fixed: true }),
});
