// A recording as a run of pictures, each with the time for which it is shown.
import { Spool } from '../../io/spool.js';
import { upTo } from '../../screen/line-screen.js';
import { Screen } from '../../screen/screen.js';
import { drawsOnScreen, WholeUpdates } from '../../screen/whole-updates.js';
import { TermpipeError, type Warn } from '../../stream/errors.js';
import { sizeOf } from '../../stream/header.js';
import { type PaceOptions, viewerPace } from '../../stream/pace.js';
import type { Position } from '../../stream/position.js';
import { type Recording, runStep } from '../../stream/recording.js';
import { parseSize, type Size } from '../../stream/size.js';
import { type Micros, MILLISECOND, SECOND } from '../../stream/time.js';
import { Camera, type Picture, type PictureOptions, samePicture } from './camera.js';

export { cellsOf } from '../../screen/clusters.js';
export { type Picture, type PictureOptions, type Row, rowOf, type ThinCursor } from './camera.js';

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

export interface AnimationOptions extends PaceOptions, PictureOptions {
  readonly fps?: number;
  /** Added to the last picture's time. */
  readonly hold?: Micros;
  /** Let the cursor blink while the picture stands still. */
  readonly cursorBlink?: boolean;
  readonly warn?: Warn;
}

const DEFAULT_FPS = 20;
const DEFAULT_HOLD = SECOND;

/** Nobody watches for longer. An SVG's steps would blur, and a GIF needs a frame for every 11 minutes of a pause. */
const MAX_HOURS = 24;
const MAX_LENGTH = MAX_HOURS * 3600 * SECOND;

const tooLong = (advice: string): TermpipeError =>
  new TermpipeError(`the animation would last over ${MAX_HOURS} hours, which is the limit; ${advice}`);

/** A viewer takes a longer pause for the end. */
const LONG_PAUSE = 10 * SECOND;

const pauseHint = (pause: Micros): string =>
  `the animation stands still for ${Math.ceil(pause / SECOND)} s; shorten its pauses with --idle-time-limit 2`;

/** The screen at a position, or at the end. */
export async function still(
  { header, batches }: Recording,
  at: Position | undefined,
  options: PictureOptions & { readonly warn?: Warn } = {},
): Promise<Picture> {
  const screen = new Screen(sizeOf(header));
  const camera = new Camera(screen, options);
  const whole = runStep(batches, new WholeUpdates());
  for await (const batch of upTo(at, whole)) screen.applyAll(batch);
  if (at === undefined && screen.lines(true).every(({ runs = [] }) => runs.length === 0))
    options.warn?.('the last screen is empty; choose a moment with --at, such as --at 50%');
  return camera.take();
}

/** As in xterm.js, the cursor is on for this long after a change, and then off and on by turns. */
const BLINK = 600 * MILLISECOND;

interface Shown {
  readonly picture: Picture;
  readonly start: Micros;
  /** The same without the cursor, if that is to blink. */
  bare?: Picture;
}

function* showUntil({ picture, start, bare }: Shown, end: Micros): Generator<TimedPicture> {
  if (!bare || samePicture(bare, picture)) {
    yield { picture, start, end };
    return;
  }
  for (let from = start; from < end; from += BLINK)
    yield {
      picture: (from - start) % (2 * BLINK) === 0 ? picture : bare,
      start: from,
      end: Math.min(from + BLINK, end),
    };
}

async function* takePictures(
  { header, batches }: Recording,
  length: Micros,
  options: AnimationOptions,
): AsyncGenerator<TimedPicture> {
  const gap = SECOND / (options.fps ?? DEFAULT_FPS);
  const screen = new Screen(sizeOf(header));
  const camera = new Camera(screen, options);
  const pace = viewerPace(header, options);
  let shown: Shown | undefined;
  // Events that come within one gap make one picture, shown from when the first of them came.
  let since: Micros = 0;
  function* takePicture(until: Micros): Generator<TimedPicture> {
    const picture = camera.take();
    if (!shown || !samePicture(shown.picture, picture)) {
      if (shown) yield* showUntil(shown, since);
      shown = { picture, start: since };
    }
    if (options.cursorBlink && until - shown.start > BLINK) shown.bare ??= camera.take(false);
  }
  for await (const batch of batches) {
    for (const event of batch) {
      const time = pace.next(event.time);
      if (!drawsOnScreen(event)) continue;
      if (time - since >= gap) {
        yield* takePicture(time);
        since = time;
      }
      screen.apply(event);
    }
  }
  yield* takePicture(length);
  if (shown) yield* showUntil(shown, length);
}

/** The canvas and the length must be known first, so the recording is read into a spool. */
export async function animationOf({ header, batches }: Recording, options: AnimationOptions): Promise<Animation> {
  const spool = new Spool();
  const pace = viewerPace(header, options);
  let size = sizeOf(header);
  let length = 0;
  let lastDrawn = 0;
  let longestPause = 0;
  for await (const batch of runStep(batches, new WholeUpdates())) {
    spool.append(batch);
    for (const event of batch) {
      length = pace.next(event.time);
      if (length > MAX_LENGTH) throw tooLong('shorten its pauses with --idle-time-limit 2, or raise --speed');
      longestPause = Math.max(longestPause, length - lastDrawn);
      if (drawsOnScreen(event)) lastDrawn = length;
      const { cols, rows } = event.code === 'r' ? parseSize(event.text) : size;
      if (cols > size.cols || rows > size.rows)
        size = { cols: Math.max(cols, size.cols), rows: Math.max(rows, size.rows) };
    }
  }
  // The last picture needs some time to be seen at all.
  length += Math.max(options.hold ?? DEFAULT_HOLD, MILLISECOND);
  if (length > MAX_LENGTH) throw tooLong('give less --hold, or an --idle-time-limit');
  // Whoever gave a limit has chosen such pauses.
  if (longestPause > LONG_PAUSE && options.idleLimit === undefined) options.warn?.(pauseHint(longestPause));
  return { size, length, pictures: takePictures({ header, batches: spool.drain() }, length, options) };
}
