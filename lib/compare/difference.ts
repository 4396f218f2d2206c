// A difference between two runs, and the ways to show it.
import { kindFor } from '../formats/file-kinds.js';
import { hide, reveal, seesSequences } from '../match/escape-masking.js';
import { type Picture, rowOf } from '../render/image/animation.js';
import { htmlForm } from '../render/text/html.js';
import { themeOf } from '../render/theme.js';
import { SEQUENCE } from '../screen/escapes.js';
import { describeKeys } from '../screen/keys.js';
import { paintLine } from '../screen/paint.js';
import { type Colour, DEFAULT_COLOUR, PLAIN, type Run, type Style, TRUE_COLOUR } from '../screen/style.js';
import { fitWidth } from '../screen/width.js';
import { printable } from '../stream/errors.js';
import type { Chunk } from '../stream/recording.js';
import { compareScreens, type Snapshot } from './screen-diff.js';

export interface Difference {
  /** One more than the number of inputs and resizes before it. */
  readonly step: number;
  readonly reason: string;
  /** The input that led there. */
  readonly keys: string;
  /** What was expected, and what came. */
  readonly screens: readonly [Snapshot, Snapshot];
  readonly masks: readonly RegExp[];
}

export const ONLY_BYTES = 'here only the bytes differ and the screens agree, so try --visual';

const MAX_KEYS = 200;
const EXCERPT = 30;

/** Keeps the end of the input so far. */
export const recentKeys = (keys: string): string => keys.slice(-20 * MAX_KEYS);

/** Puts one mark in place of each match. */
export function masked(text: string, masks: readonly RegExp[]): string {
  return masks.reduce(
    (result, mask) =>
      reveal(
        (seesSequences(mask) ? result : result.replace(SEQUENCE, hide)).replace(mask, (match) => match && '\ufffc'),
      ),
    text,
  );
}

export function commonLength(a: string, b: string): number {
  const most = Math.min(a.length, b.length);
  if (a.slice(0, most) === b.slice(0, most)) return most;
  let length = 0;
  while (a[length] === b[length]) length++;
  return length;
}

/** Says how two texts go on from where they part. */
export function describeParting(what: string, expected: string, actual: string): string {
  const at = commonLength(expected, actual);
  const excerpt = (text: string): string => JSON.stringify(text.slice(at, at + EXCERPT)).replaceAll('\\u001b', '\\e');
  if (at === actual.length) return `the ${what} lacks ${excerpt(expected)}`;
  return `the ${what} has ${excerpt(actual)}${at === expected.length ? ' too' : `, not ${excerpt(expected)}`}`;
}

function marksOf({ screens: [old, now], masks }: Difference): readonly ReadonlySet<number>[] {
  return compareScreens(old, now, masks)?.marks ?? [];
}

function heading({ step, reason, keys }: Difference): string[] {
  const typed = fitWidth(describeKeys(keys), MAX_KEYS, 'end');
  return [`step ${step}: ${reason}`, `keys: ${typed === '' ? '(none)' : typed}`].map(printable);
}

/** How many rows hold anything to see on either screen. */
function usedRows({ screens }: Difference, marks: readonly ReadonlySet<number>[]): number {
  const used = screens.map(({ rows }) => rows.findLastIndex((cells) => cells.some(({ text }) => text !== ' ')));
  return (
    Math.max(
      0,
      ...used,
      marks.findLastIndex(({ size }) => size > 0),
    ) + 1
  );
}

/** The two screens, with a caret under each cell that differs. */
export function reportText(name: string, difference: Difference, labels: readonly string[], colour: boolean): string {
  const marks = marksOf(difference);
  const screens = difference.screens.flatMap(({ rows }, side) => [
    `${printable(labels[side] ?? '')}:`,
    ...rows.slice(0, usedRows(difference, marks)).flatMap((cells, row) => {
      const text = colour
        ? paintLine({ text: '', runs: cells.map((cell) => ({ ...cell, style: { ...cell.style, link: undefined } })) })
        : printable(cells.map((cell) => cell.text).join('')).trimEnd();
      const carets = cells
        .map((_, column) => (marks[row]?.has(column) ? '^' : ' '))
        .join('')
        .trimEnd();
      return [`${String(row + 1).padStart(4)} |${text}`, ...(carets === '' ? [] : [`      ${carets}`])];
    }),
  ]);
  return `${printable(name)}: ${[...heading(difference), ...screens].join('\n')}\n`;
}

const MARKED: Colour = TRUE_COLOUR + 0x7a1020;

/** The two screens side by side, with the cells that differ underlined on red. */
function reportPicture(difference: Difference, labels: readonly string[]): Picture {
  const { screens } = difference;
  const marks = marksOf(difference);
  const cols = screens[0].size.cols + screens[1].size.cols + 3;
  const plain = (text: string, width: number): Run => ({ text: fitWidth(text, width).padEnd(width), style: PLAIN });
  const mark = (style: Style): Style => ({
    ...style,
    underline: 'double',
    key: `${style.key},marked`,
    background: style.background === DEFAULT_COLOUR ? MARKED : style.background,
  });
  const beside = (part: (screen: Snapshot, side: number) => Run[]): Run[] => [
    ...part(screens[0], 0),
    plain(' │ ', 3),
    ...part(screens[1], 1),
  ];
  const rows = [
    ...[...heading(difference), ''].map((line) => [plain(line, cols)]),
    beside(({ size }, side) => [
      { ...plain(printable(labels[side] ?? ''), size.cols), style: { ...PLAIN, inverse: true, key: 'label' } },
    ]),
    ...Array.from({ length: Math.max(screens[0].size.rows, screens[1].size.rows) }, (_, row) =>
      beside(
        ({ rows: all, size }) =>
          all[row]?.map(({ text, style }, column) => ({
            text,
            style: marks[row]?.has(column) ? mark(style) : style,
          })) ?? [plain('', size.cols)],
      ),
    ),
  ];
  return { size: { cols, rows: rows.length }, rows: rows.map(rowOf) };
}

/** As HTML if the file's name says so, and otherwise as PNG. */
export async function pictureFile(name: string, difference: Difference, labels: readonly string[]): Promise<Chunk> {
  const picture = reportPicture(difference, labels);
  const theme = themeOf({});
  if (kindFor(name) !== 'html') return (await import('../render/image/raster.js')).encodePng(picture, { theme });
  const form = htmlForm(theme, { title: 'A difference' });
  return (
    form.start + picture.rows.map(({ runs }) => `${form.line({ text: '', runs })}\n`).join('') + (await form.end())
  );
}
