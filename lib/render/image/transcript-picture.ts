// All that a recording printed, as one tall picture.
import { MOST_LEFT_OUT } from '../../screen/full-screen-share.js';
import { upTo } from '../../screen/line-screen.js';
import { runScrolling } from '../../screen/passages.js';
import { smallPieces } from '../../screen/small-pieces.js';
import type { Line } from '../../screen/style.js';
import { Transcript } from '../../screen/transcript.js';
import { widthOf } from '../../screen/width.js';
import { TermpipeError, type Warn } from '../../stream/errors.js';
import { sizeOf } from '../../stream/header.js';
import { MAX_ROWS } from '../../stream/limits.js';
import type { Position } from '../../stream/position.js';
import type { Recording } from '../../stream/recording.js';
import { Camera, type Picture, type PictureOptions, rowOf } from './camera.js';

export interface TranscriptPictureOptions extends PictureOptions {
  /** Read no further than this. */
  readonly at?: Position;
  /** Add the last screen of each full-screen program. */
  readonly altScreen?: boolean;
  readonly warn?: Warn;
}

/** It has no cursor. */
export async function transcriptPicture(
  { header, batches }: Recording,
  options: TranscriptPictureOptions,
): Promise<Picture> {
  const { at, altScreen, warn } = options;
  const onMostLeftOut = (): void => warn?.(MOST_LEFT_OUT);
  const transcript = new Transcript(sizeOf(header), { styled: true, altScreen, onMostLeftOut });
  const camera = new Camera(transcript.screen, options);
  const lines: Line[] = [];
  for await (const some of runScrolling(upTo(at, batches), transcript, smallPieces)) {
    if (lines.length + some.length > MAX_ROWS) {
      throw new TermpipeError(
        `the transcript has over ${MAX_ROWS} lines, which is the limit for a picture; give less output, or stop it with --at`,
      );
    }
    lines.push(...some);
  }
  if (lines.length === 0) warn?.('the transcript is empty');
  const rows = lines.map(({ runs = [] }) => rowOf(camera.recoloured(runs)));
  // Lines from before a resize may be wider than the last screen.
  const widths = rows.map(({ runs }) => runs.reduce((sum, { text }) => sum + widthOf(text), 0));
  const { size, background } = camera.take();
  return { size: { cols: Math.max(size.cols, ...widths), rows: Math.max(1, rows.length) }, rows, background };
}
