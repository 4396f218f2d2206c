// Finds credentials in plain text.
import { type BlockRule, BLOCKS, isHexRow, readHexKey, readKey } from './blocks.js';
import { CODE } from './code.js';
import { COMMANDS } from './commands.js';
import { FORMATS } from './formats.js';
import { keywordSearch } from './keywords.js';
import { NAMED } from './named.js';
import type { Credential, Rule } from './rule.js';
import { TOKENS } from './tokens.js';

export { PRIVATE_KEY } from './blocks.js';
export { isPlaceholder } from './harmless.js';
export { isSecretName } from './named.js';
export type { Credential } from './rule.js';

/** Where two rules find the same text, the earlier one names it. */
export const RULES: readonly Rule[] = [...TOKENS, ...COMMANDS, ...FORMATS, ...NAMED, ...CODE];

const findKeywords = keywordSearch<Rule | BlockRule>([...RULES, ...BLOCKS]);

/** A harmless value may have a secret inside it. One that is longer than this is not read again, to keep the search linear. */
const REREAD = 256;

function searchLine(line: string, offset: number, rules: Set<Rule>, typing: boolean, into: Credential[]): void {
  for (const { name, lead, read } of [...rules].sort((a, b) => RULES.indexOf(a) - RULES.indexOf(b))) {
    lead.lastIndex = 0;
    for (let match = lead.exec(line); match; match = lead.exec(line)) {
      const { start, end, secretStart = start, verdict } = read(line, match, typing);
      if (verdict !== 'harmless' || end - start > REREAD) lead.lastIndex = Math.max(lead.lastIndex, end);
      if (verdict === 'harmless') continue;
      const certain = verdict === 'certain';
      into.push({ rule: name, start: offset + start, end: offset + end, secretStart: offset + secretStart, certain });
    }
  }
}

/** A backslash carries a command on to the next line. */
const isContinued = (text: string, newline: number): boolean =>
  text[newline - (text[newline - 1] === '\r' ? 2 : 1)] === '\\';

function lineAround(text: string, at: number): [start: number, end: number] {
  let before = text.lastIndexOf('\n', at);
  while (before > 0 && isContinued(text, before)) before = text.lastIndexOf('\n', before - 1);
  let end = text.indexOf('\n', at);
  while (end >= 0 && isContinued(text, end)) end = text.indexOf('\n', end + 1);
  return [before + 1, end < 0 ? text.length : end];
}

function search(text: string, typing: boolean): Credential[] {
  const found: Credential[] = [];
  const hits = findKeywords(text);
  if (hits.length === 0) return found;
  const blocks = new Set<BlockRule>();
  const rules = new Set<Rule>();
  let start = 0;
  let end = -1;
  for (const { at, owners } of hits) {
    if (at > end) {
      if (rules.size > 0) searchLine(text.slice(start, end), start, rules, typing, found);
      rules.clear();
      [start, end] = lineAround(text, at);
    }
    for (const owner of owners) {
      if ('search' in owner) blocks.add(owner);
      else rules.add(owner);
    }
  }
  searchLine(text.slice(start, end), start, rules, typing, found);
  for (const block of blocks) block.search(text, found);
  return found;
}

/** In order, without those that lie inside another. */
function outermost(found: Credential[]): Credential[] {
  if (found.length < 2) return found;
  const kept: Credential[] = [];
  for (const credential of found.sort((a, b) => a.start - b.start || b.end - a.end))
    if (credential.end > (kept.at(-1)?.end ?? 0)) kept.push(credential);
  return kept;
}

/**
 * `text` is lines joined by \n, with no escape sequences. `continuesKey` tells whether a line is already known to be part of a
 * private key, whose BEGIN line may be out of sight.
 */
export function findCredentials(text: string, continuesKey?: (line: string) => boolean): Credential[] {
  const found = search(text, false);
  if (continuesKey) {
    let start = 0;
    let done = 0;
    for (const line of text.split('\n')) {
      if (start >= done && continuesKey(line)) done = (isHexRow(line) ? readHexKey : readKey)(text, start, found);
      start += line.length + 1;
    }
  }
  return outermost(found);
}

/** The credential that has begun in a line that is still being typed, and reaches its end. */
export function begunCredential(line: string): Credential | undefined {
  return outermost(search(line, true)).find(({ end }) => end === line.length);
}
