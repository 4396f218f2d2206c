// Secrets that are known from another line: private keys, and values in YAML and JSON.
import { isSecretName } from './named.js';
import type { Credential } from './rule.js';
import { strong, valueAt, weak } from './values.js';

export const PRIVATE_KEY = 'private-key';

/** Room between the parts of a key, for its headers, line numbers or a log's prefixes. */
const KEY_GAP = 200;
const FULL_LINE = 36;

const found = (rule: string, start: number, end: number): Credential => ({
  rule,
  start,
  end,
  secretStart: start,
  certain: true,
});

/** Adds the lines of the key that goes on at `from`, and gives the place where it stops. */
export function readKey(text: string, from: number, into: Credential[]): number {
  // Stars are a part that is already masked. In JSON the line breaks are escaped.
  const runs = /\\[nr]|-----(?:END|BEGIN)|[A-Za-z\d+/=*]+/g;
  const beforeEnd = /(?:\s|\\{1,4}[nr]|[\u2500-\u259f]){0,200}(?:[^\n]{0,80}[ \t"'+:>|-])?-----END/y;
  let end = from;
  let column: number | undefined;
  runs.lastIndex = from;
  for (let run = runs.exec(text); run && run.index - end <= KEY_GAP && !run[0].startsWith('-'); run = runs.exec(text)) {
    const [part] = run;
    if (part.startsWith('\\')) continue;
    const gap = text.slice(end, run.index);
    const lineStart = gap.lastIndexOf('\n');
    const place = lineStart < 0 ? undefined : gap.length - lineStart;
    if (part.length < FULL_LINE) {
      const isNext =
        /^(?:\s|\\+[nr])*$/.test(gap) || (place !== undefined && place === column && gap.indexOf('\n') === lineStart);
      const endsLine = /^(?:[ \r]*(?:$|\n|-----END)|\\|["']| *[\u2500-\u259f])/.test(
        text.slice(runs.lastIndex, runs.lastIndex + KEY_GAP),
      );
      beforeEnd.lastIndex = runs.lastIndex;
      const numbersEnd = place !== undefined && /^[ \t]+-----END/.test(text.slice(runs.lastIndex, runs.lastIndex + 20));
      if (numbersEnd || !isNext || !endsLine || !(part.length >= 8 || part.includes('=') || beforeEnd.test(text)))
        continue;
    }
    if (!part.includes('*') || /[^*]{8}/.test(part)) into.push(found(PRIVATE_KEY, run.index, runs.lastIndex));
    column = place ?? column;
    end = runs.lastIndex;
  }
  return end;
}

/** Where the lines of base64 above the line at `start` begin: a key whose BEGIN line is out of sight. */
function keyAbove(text: string, start: number): number {
  let top = start;
  while (top > 1) {
    const above = text.lastIndexOf('\n', top - 2) + 1;
    const line = text.slice(above, top).trim();
    if (!/^[A-Za-z\d+/=]+$/.test(line) || (line.length < FULL_LINE && top !== start)) break;
    top = above;
  }
  return top;
}

function lineEnd(text: string, at: number): number {
  const end = text.indexOf('\n', at);
  return end < 0 ? text.length : end;
}

function readKeys(text: string, into: Credential[]): void {
  let done = 0;
  for (const match of text.matchAll(/PRIVATE KEY(?: BLOCK)?-----/g)) {
    const end = /-----END [A-Z\d ]*$/.exec(text.slice(Math.max(0, match.index - 30), match.index));
    if (end === null) {
      if (match.index >= done) done = readKey(text, match.index + match[0].length, into);
    } else if (match.index - done > KEY_GAP || done === 0) {
      const start = match.index - end[0].length;
      if (text[start - 1] === '\n') readKey(text, keyAbove(text, start), into);
    }
  }
}

const HEX_ROW = / {4}([\da-f:*]{2,200})[ \r]{0,200}(?:\n|$)/y;

export const isHexRow = (line: string): boolean => /^ {4}(?:[\da-f]{2}:){4}/.test(line);

/** Adds the rows of bytes at `from`, as `openssl pkey -text` prints them, and gives the place where they stop. */
export function readHexKey(text: string, from: number, into: Credential[]): number {
  let end = from;
  HEX_ROW.lastIndex = from;
  for (let row = HEX_ROW.exec(text); row; row = HEX_ROW.exec(text)) {
    const [whole, bytes = ''] = row;
    const start = row.index + whole.indexOf(bytes);
    if (!bytes.includes('*') || /[^*]{8}/.test(bytes)) into.push(found(PRIVATE_KEY, start, start + bytes.length));
    end = HEX_ROW.lastIndex;
  }
  return end;
}

const HEX_HEADINGS = [
  'priv:',
  'private-key:',
  'privateExponent:',
  'prime1:',
  'prime2:',
  'exponent1:',
  'exponent2:',
  'coefficient:',
];
const HEX_HEADING = new RegExp(String.raw`^(?:${HEX_HEADINGS.join('|')})[ \r]{0,200}\n`, 'gm');

function readHexKeys(text: string, into: Credential[]): void {
  for (const match of text.matchAll(HEX_HEADING)) readHexKey(text, match.index + match[0].length, into);
}

function addValue(rule: string, text: string, at: number, into: Credential[]): void {
  const { start, end, text: value } = valueAt(text, at);
  if (strong(value, false) !== 'harmless') into.push({ ...found(rule, start, end), certain: false });
}

/** `name: DB_PASSWORD` with `value:` on the next line, and `password: |` with the value below. */
function readPairs(text: string, into: Credential[]): void {
  const pair =
    /\b(?:name|key)"?: "?([\w./-]{1,80})"?,?[ \r]{0,200}\n(?: {0,80}"Type": "\w{1,20}",\r?\n)?[ \t]{0,80}"?value"?: /gi;
  for (const match of text.matchAll(pair))
    if (isSecretName(match[1] ?? '')) addValue('name-and-value', text, match.index + match[0].length, into);
}

function readScalars(text: string, into: Credential[]): void {
  const scalar = /: [|>][+-]?(?<=([\w.-]{1,60}): ..?)[ \r]{0,200}\n {1,80}(?![-{ ])/g;
  for (const match of text.matchAll(scalar))
    if (isSecretName(match[1] ?? '')) addValue('named-value', text, match.index + match[0].length, into);
}

/** A JSON field whose string is on the next line. */
function readBrokenFields(text: string, into: Credential[]): void {
  const field = /":(?=[ \r]{0,200}\n)(?<="([\w.-]{1,60})":)[ \r]{0,200}\n[ \t]{0,80}(?="(?![^"\n]{0,200}":))/g;
  for (const match of text.matchAll(field))
    if (isSecretName(match[1] ?? '')) addValue('named-value', text, match.index + match[0].length, into);
}

/** Neighbouring cells of a table. The screen's reading has a line feed for each border, and the padding stays. */
function readCells(text: string, into: Credential[]): void {
  const cells = /\n {1,40}(\w[\w .-]{0,40}?):? {1,80}\n {1,40}(?=(\S{8,200}) {1,200}\n)/g;
  for (const { 0: lead, 1: name = '', 2: value = '', index } of text.matchAll(cells)) {
    const start = index + lead.length;
    if (isSecretName(name.replaceAll(' ', '_')) && weak(value) !== 'harmless' && !value.includes('('))
      into.push({ ...found('secret-column', start, start + value.length), certain: false });
  }
}

/** Every value under `data` of a Kubernetes Secret. kubectl prints the kind after the data, and people write it before. */
function readSecretData(text: string, into: Credential[]): void {
  const kinds = [...text.matchAll(/\bkind"?: "?(\w{1,40})/g)];
  let next = 0;
  for (const match of text.matchAll(/^( {0,40})"?(?:data|stringData)"?:(?: \{)?[ \r]{0,200}\n/gm)) {
    const field = new RegExp(String.raw`${match[1] ?? ''} {1,8}"?[\w.-]{1,200}"?: `, 'y');
    const values: Credential[] = [];
    let at = match.index + match[0].length;
    field.lastIndex = at;
    while (field.test(text)) {
      addValue('kubernetes-secret', text, field.lastIndex, values);
      at = lineEnd(text, at) + 1;
      field.lastIndex = at;
    }
    while ((kinds[next]?.index ?? Infinity) < at) next++;
    const kindFollows =
      /^[\s},"]*$/.test(text.slice(at, Math.min(kinds[next]?.index ?? Infinity, at + 100))) && next < kinds.length;
    if (kinds[kindFollows ? next : next - 1]?.[1] === 'Secret') for (const value of values) into.push(value);
  }
}

const SECTION = /^ {0,8}\[[A-Za-z][\w "./:@-]{0,80}\][ \r]{0,200}\n/gm;
const SETTING = /[ \t]{0,40}(?:([\w.-]{1,60})[ \t]{0,40}=[ \t]{0,40}|[#;]|\r?\n)/y;
const LAST_WORD = /[A-Za-z_]{1,200}[ \r]{0,200}$/my;

/** Under the heading of an ini file's section, a plain word is a value and no variable. */
function readSections(text: string, into: Credential[]): void {
  for (const heading of text.matchAll(SECTION)) {
    for (let at = heading.index + heading[0].length; at < text.length; at = lineEnd(text, at) + 1) {
      SETTING.lastIndex = at;
      const setting = SETTING.exec(text);
      if (!setting) break;
      LAST_WORD.lastIndex = SETTING.lastIndex;
      if (isSecretName(setting[1] ?? '') && LAST_WORD.test(text))
        addValue('named-value', text, SETTING.lastIndex, into);
    }
  }
}

export interface BlockRule {
  readonly keywords: readonly string[];
  /** Searches the whole text. */
  readonly search: (text: string, into: Credential[]) => void;
}

const NAME_PARTS = ['pass', 'secret', 'token', 'key'];

export const BLOCKS: readonly BlockRule[] = [
  { keywords: ['private key'], search: readKeys },
  { keywords: HEX_HEADINGS, search: readHexKeys },
  { keywords: ['value:', 'value":'], search: readPairs },
  { keywords: NAME_PARTS, search: readSections },
  { keywords: NAME_PARTS, search: readBrokenFields },
  { keywords: NAME_PARTS, search: readCells },
  { keywords: [': |', ': >'], search: readScalars },
  { keywords: ['kind: secret', 'kind": "secret'], search: readSecretData },
];
