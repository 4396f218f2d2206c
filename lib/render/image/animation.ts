// A recording as a run of pictures, each with the time for which it is shown.
import { Spool } from '../../io/spool.js';
import { stepUpTo } from '../../screen/line-screen.js';
import { Screen } from '../../screen/screen.js';
import { type Cell, PLAIN, type Run, type Style } from '../../screen/style.js';
import { widthOf } from '../../screen/width.js';
import { TermpipeError } from '../../stream/errors.js';
import { sizeOf } from '../../stream/header.js';
import { type PaceOptions, viewerPace } from '../../stream/pace.js';
import type { Position } from '../../stream/position.js';
import { type Recording, runStep } from '../../stream/recording.js';
import { parseSize, sameSize, type Size } from '../../stream/size.js';
import { type Micros, MILLISECOND, SECOND } from '../../stream/time.js';

export interface Picture {
  readonly size: Size;
  readonly rows: readonly Row[];
}

/** A row's runs, the cursor among them. Equal rows have equal keys. */
export interface Row {
  readonly key: string;
  readonly runs: readonly Run[];
}

export interface TimedPicture {
  readonly picture: Picture;
  readonly start: Micros;
  readonly end: Micros;
}

export interface Animation {
  /** The largest size of any picture. */
  readonly size: Size;
  readonly length: Micros;
  readonly pictures: AsyncIterable<TimedPicture> | Iterable<TimedPicture>;
}

export interface AnimationOptions extends PaceOptions {
  readonly fps?: number;
  /** Added to the last picture's time. */
  readonly hold?: Micros;
}

const DEFAULT_FPS = 20;
const DEFAULT_HOLD = SECOND;

/** Nobody watches for longer. An SVG's steps would blur, and a GIF needs a frame for every 11 minutes of a pause. */
const MAX_HOURS = 24;
const MAX_LENGTH = MAX_HOURS * 3600 * SECOND;

const tooLong = (advice: string): TermpipeError =>
  new TermpipeError(`the animation would last over ${MAX_HOURS} hours, which is the limit; ${advice}`);

export function cellsOf(runs: readonly Run[]): Cell[] {
  const cells: Cell[] = [];
  let column = 0;
  for (const { text, style } of runs) {
    for (const character of text) {
      const width = character < '\x7f' ? 1 : widthOf(character);
      const base = width === 0 ? cells.pop() : undefined;
      cells.push(
        base ? { ...base, text: base.text + character } : { text: character, column, width: width || 1, style },
      );
      if (!base) column += width || 1;
    }
  }
  return cells;
}

/** The cursor is a block, which is its cell inverted. */
function withCursor(runs: readonly Run[], at: number): Run[] {
  const padding = at + 1 - runs.reduce((sum, { text }) => sum + widthOf(text), 0);
  const result: { text: string; style: Style }[] = [];
  for (const { text, column, width, style } of cellsOf([
    ...runs,
    { text: ' '.repeat(Math.max(0, padding)), style: PLAIN },
  ])) {
    const shown =
      at >= column && at < column + width ? { ...style, inverse: !style.inverse, key: `${style.key},cursor` } : style;
    const last = result.at(-1);
    if (last?.style === shown) last.text += text;
    else result.push({ text, style: shown });
  }
  return result;
}

export const rowOf = (runs: readonly Run[]): Row => ({
  runs,
  key: runs.reduce((key, { text, style }) => `${key}${style === PLAIN ? '' : style.key}\0${text}\0`, ''),
});

function pictureOf(screen: Screen): Picture {
  const { cursor } = screen;
  const rows = screen
    .lines(true)
    .map(({ runs = [] }, row) => rowOf(cursor.visible && row === cursor.row ? withCursor(runs, cursor.column) : runs));
  return { size: screen.size, rows };
}

const samePicture = (a: Picture, b: Picture): boolean =>
  sameSize(a.size, b.size) && a.rows.every(({ key }, row) => key === b.rows[row]?.key);

/** The screen at a position, or at the end. */
export async function still({ header, batches }: Recording, at: Position | undefined): Promise<Picture> {
  const screen = new Screen(sizeOf(header));
  await runStep(batches, stepUpTo<never>(at, { event: (event) => screen.apply(event) })).next();
  return pictureOf(screen);
}

async function* takePictures(
  { header, batches }: Recording,
  length: Micros,
  options: AnimationOptions,
): AsyncGenerator<TimedPicture> {
  const gap = SECOND / (options.fps ?? DEFAULT_FPS);
  const screen = new Screen(sizeOf(header));
  const pace = viewerPace(header, options);
  let shown: { picture: Picture; start: Micros } | undefined;
  // Events that come within one gap make one picture, shown from when the first of them came.
  let since: Micros = 0;
  function* takePicture(): Generator<TimedPicture> {
    const picture = pictureOf(screen);
    if (shown && samePicture(shown.picture, picture)) return;
    if (shown) yield { ...shown, end: since };
    shown = { picture, start: since };
  }
  for await (const batch of batches) {
    for (const event of batch) {
      const time = pace.next(event.time);
      if (event.code !== 'o' && event.code !== 'r') continue;
      if (time - since >= gap) {
        yield* takePicture();
        since = time;
      }
      screen.apply(event);
    }
  }
  yield* takePicture();
  if (shown) yield { ...shown, end: length };
}

/** The canvas and the length must be known first, so the recording is read into a spool. */
export async function animationOf({ header, batches }: Recording, options: AnimationOptions): Promise<Animation> {
  const spool = new Spool();
  const pace = viewerPace(header, options);
  let size = sizeOf(header);
  let length = 0;
  for await (const batch of batches) {
    spool.append(batch);
    for (const event of batch) {
      length = pace.next(event.time);
      if (length > MAX_LENGTH) throw tooLong('shorten its pauses with --idle-time-limit 2, or raise --speed');
      const { cols, rows } = event.code === 'r' ? parseSize(event.text) : size;
      if (cols > size.cols || rows > size.rows)
        size = { cols: Math.max(cols, size.cols), rows: Math.max(rows, size.rows) };
    }
  }
  // The last picture needs some time to be seen at all.
  length += Math.max(options.hold ?? DEFAULT_HOLD, MILLISECOND);
  if (length > MAX_LENGTH) throw tooLong('give less --hold, or an --idle-time-limit');
  return { size, length, pictures: takePictures({ header, batches: spool.drain() }, length, options) };
}
