// From a recording to the pictures that are drawn: chosen, cropped, and started at the loop's offset.
import { Spool } from '../../io/spool.js';
import { widthOf } from '../../screen/width.js';
import type { Header } from '../../stream/header.js';
import type { Recording } from '../../stream/recording.js';
import { SECOND } from '../../stream/time.js';
import { type Animation, animationOf, type AnimationOptions, still } from './animation.js';
import { crop, usedArea } from './crop.js';
import { windowColumns } from './layout.js';
import { type LoopOffset, offsetLoop } from './loop-offset.js';
import { transcriptPicture, type TranscriptPictureOptions } from './transcript-picture.js';

/** With `at` or `transcript`, the result is a still. */
export interface PictureRequest extends AnimationOptions, TranscriptPictureOptions {
  readonly window?: boolean;
  /** By default the recording's own. */
  readonly title?: string;
  readonly transcript?: boolean;
  readonly crop?: boolean;
  readonly loop?: boolean;
  readonly loopOffset?: LoopOffset;
}

/** Cropping leaves room for a window's buttons and title. */
const leastColumns = ({ window, title }: PictureRequest, header: Header): number =>
  window ? windowColumns(widthOf(title ?? header.title ?? '')) : 1;

/** An animation of one picture: the transcript, or the screen at `at` or at the end. */
export async function stillFor(recording: Recording, request: PictureRequest): Promise<Animation> {
  const picture = await (request.transcript
    ? transcriptPicture(recording, request)
    : still(recording, request.at, request));
  const whole = { size: picture.size, length: SECOND, pictures: [{ picture, start: 0, end: SECOND }] };
  return request.crop ? crop(whole, await usedArea(whole), leastColumns(request, recording.header)) : whole;
}

/** The pictures that a request asks for, ready to be drawn. */
export async function animationFor(recording: Recording, request: PictureRequest): Promise<Animation> {
  if (request.transcript || request.at !== undefined) return stillFor(recording, request);
  const offset = request.loop === false ? undefined : request.loopOffset;
  if (!request.crop && offset === undefined) return animationOf(recording, request);

  // Both need the pictures more than once, and taking them again costs less memory than keeping them.
  const { header } = recording;
  const spool = new Spool();
  const again = (): Promise<Animation> =>
    animationOf({ header, batches: spool.batches() }, { ...request, warn: undefined });
  try {
    const first = await animationOf({ header, batches: spool.keeping(recording.batches) }, request);
    const area = request.crop ? await usedArea(first) : undefined;
    const whole = area ? await again() : first;
    const turned = offset === undefined ? whole : offsetLoop(whole, again, offset);
    const result = area ? crop(turned, area, leastColumns(request, header)) : turned;
    async function* pictures() {
      try {
        yield* result.pictures;
      } finally {
        spool.close();
      }
    }
    return { ...result, pictures: pictures() };
  } catch (error) {
    spool.close();
    throw error;
  }
}
