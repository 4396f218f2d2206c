// Carries a file's comments over to a new run of it. The input is the same in both, so a comment's place is how much
// had been typed by then, and what kind of line it stood at.
import type { Format } from '../formats/table.js';
import { EXIT_DELAY } from '../formats/termdebug/termdebug.js';
import { Tokenizer } from '../formats/termdebug/tokens.js';
import { withoutAnswers } from '../screen/keys.js';
import { Damage } from '../stream/damage.js';

/** A comment, or something that one can be about. The kind is an event's code where there is one. */
interface Item {
  /** From 0. */
  readonly line: number;
  readonly kind: string;
  readonly text: string;
}

type Outline = (file: string) => Item[];

const COMMENT = '#';
const BYTE_ORDER_MARK = /^\xef\xbb\xbf/;
const CODES: Record<string, string | undefined> = { expect: 'o', send: 'i' };

const outlineTermdebug: Outline = (file) => {
  const items: Item[] = [];
  let directive = '';
  for (const token of new Tokenizer(new Damage('', true, () => undefined)).push(`${file}\n`)) {
    const { kind, text } = token;
    const line = token.line - 1;
    if (kind === 'word') directive = text;
    const code = Object.hasOwn(CODES, directive) ? CODES[directive] : undefined;
    if (kind === 'comment') {
      if (!EXIT_DELAY.test(text)) items.push({ line, kind: COMMENT, text });
    } else if (kind === (code !== undefined || directive === 'env' ? 'string' : 'word'))
      items.push({ line, kind: code ?? directive, text });
  }
  return items;
};

const outlineCast: Outline = (file) =>
  file.split('\n').flatMap((source, line) => {
    const text = source.trim();
    if (text.startsWith('#')) return [{ line, kind: COMMENT, text: source.replace(/^[ \t]+|\r$/g, '') }];
    if (text.startsWith('{')) return [{ line, kind: 'header', text: '' }];
    try {
      const [, code, data] = JSON.parse(Buffer.from(source, 'latin1').toString()) as unknown[];
      return [{ line, kind: String(code), text: String(data) }];
    } catch {
      return []; // It is empty, or the reader has skipped it.
    }
  });

const OUTLINES: Partial<Record<Format, Outline>> = { termdebug: outlineTermdebug, v2: outlineCast, v3: outlineCast };

/** Undefined for a format that has no comments. */
export const commentSyntax = (format: Format): Outline | undefined => OUTLINES[format];

interface Place extends Item {
  readonly typed: number;
}

/** A terminal's answers are left out, since the new run has its own. */
function placesOf(items: readonly Item[]): Place[] {
  let typed = 0;
  return items.flatMap((item) => {
    const place = { ...item, typed };
    const keys = item.kind === 'i' ? withoutAnswers(item.text) : '';
    typed += keys.length;
    return item.kind === 'i' && keys === '' ? [] : [place];
  });
}

/** The index, from `from` on, of the same thing; or else of the same kind of thing, or the step's end. */
function counterpart(old: Place, places: readonly Place[], from: number): number {
  let alike: number | undefined;
  let at = from;
  for (let place = places[at]; place && place.typed <= old.typed; place = places[++at]) {
    if (place.typed < old.typed || place.kind !== old.kind) continue;
    if (place.text === old.text) return at;
    alike ??= at;
  }
  return alike ?? Math.max(from, at - 1);
}

/** `fresh`, as our writer made it, with the comments of `old`: above the same lines as before, or at their ends. */
export function withComments(old: string, fresh: string, outline: Outline): string {
  const source = old.replace(BYTE_ORDER_MARK, '');
  if (!source.includes('#')) return fresh;
  const oldLines = source.split('\n');
  const lines = fresh.split('\n');
  const places = placesOf(outline(fresh)).filter(({ kind }) => kind !== COMMENT);
  const above = new Map<number, string>();
  const atEnd = new Map<number, string>();
  const putAbove = (line: number, text: string): unknown => above.set(line, (above.get(line) ?? '') + text);
  const isBlank = (line: number): boolean => oldLines[line]?.trim() === '' && line < oldLines.length - 1;

  let reached = 0;
  const lineFor = (place: Place): number => {
    // The prologue is written in a fixed order, which need not be the old one.
    reached = counterpart(place, places, place.typed === 0 && place.kind.length > 1 ? 0 : reached);
    return places[reached]?.line ?? lines.length - 1;
  };
  let waiting = '';
  let firstOnLine: Place | undefined;
  for (const place of placesOf(outline(source))) {
    const { line, kind, text } = place;
    if (kind !== COMMENT) {
      // What opens the file is about the whole of it.
      const isFirst = firstOnLine === undefined;
      if (firstOnLine?.line !== line) firstOnLine = place;
      if (waiting !== '') putAbove(isFirst ? 0 : lineFor(place), waiting);
      waiting = '';
    } else if (firstOnLine?.line === line) {
      const target = lineFor(firstOnLine);
      atEnd.set(target, `${atEnd.get(target) ?? ''} ${text}`);
    } else {
      const indent = /^[ \t]*(?=#)/.exec(oldLines[line] ?? '')?.[0] ?? '';
      const gap = waiting === '' && isBlank(line - 1) ? '\n' : '';
      waiting += `${gap}${indent}${text}\n${isBlank(line + 1) ? '\n' : ''}`;
    }
  }
  putAbove(lines.length - 1, waiting);
  return lines.map((text, line) => (above.get(line) ?? '') + text + (atEnd.get(line) ?? '')).join('\n');
}
