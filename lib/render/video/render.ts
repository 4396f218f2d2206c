// A recording as a video. ffmpeg gets the frames that changed, each with its time.
import { createReadStream, mkdtempSync, rmSync, statSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { type Guard, onFile } from '../../io/sink.js';
import { TermpipeError } from '../../stream/errors.js';
import type { Recording } from '../../stream/recording.js';
import { type Micros, MILLISECOND } from '../../stream/time.js';
import type { Animation } from '../image/animation.js';
import type { ImageOptions } from '../image/layout.js';
import { Raster } from '../image/raster.js';
import { animationFor, type ImageRequest, looksOf } from '../image/render.js';
import { rgbOf } from '../theme.js';
import { findEncoder } from './ffmpeg.js';
import { FilmFrame } from './film-frame.js';
import { ENCODINGS, type VideoFormat } from './formats.js';
import { frameHeader, streamHeader } from './matroska.js';
import { MAX_WEBP_MS, setWebpLength } from './webp-length.js';

export interface VideoRequest extends ImageRequest {
  /** By default MP4. */
  readonly format?: VideoFormat;
  /** Told what share of the work is done. */
  readonly progress?: (share: number) => void;
  readonly guard?: Guard;
}

/** Browsers stretch an animated image's frame of 10 ms or less to 100. */
const SHORTEST_MS = 11;

/** Each ffmpeg has its own guess at how long the last frame is, so a film ends with a repeat of this length. */
const CLOSING_MS = 20;

/** An APNG's frame lasts a fraction of two 16-bit numbers, which beyond this cannot count milliseconds. */
const MAX_APNG_MS = 0xffff;

const WHITE = 0xffffff;

const toMs = (time: Micros): number => Math.round(time / MILLISECOND);

function filmFrameOf(raster: Raster, { theme, size, warn }: ImageOptions): FilmFrame {
  // Without a margin, only the tips of round corners are transparent.
  const frame = new FilmFrame(raster, raster.layout.box.x > 0 ? WHITE : rgbOf(theme.background));
  if (size && (size.width !== frame.width || size.height !== frame.height))
    warn?.(`a video needs even sides, so this one is ${frame.width}x${frame.height}`);
  return frame;
}

/** The stream for ffmpeg. All frames share one buffer. */
async function* rawFrames(
  animation: Animation,
  looks: ImageOptions,
  request: VideoRequest,
): AsyncGenerator<Uint8Array> {
  const { format = 'mp4', progress } = request;
  const raster = await Raster.open(animation.size, looks);
  const film = ENCODINGS[format].isImage ? undefined : filmFrameOf(raster, looks);
  const { width, height } = film ?? raster.layout;
  const bytes = film?.bytes ?? new Uint8Array(raster.pixels.buffer);
  const lengthMs = toMs(animation.length);
  const longestMs = format === 'apng' ? MAX_APNG_MS : Infinity;
  let sentMs = -Infinity;
  function* frameAt(ms: number): Generator<Uint8Array> {
    sentMs = ms;
    yield frameHeader(ms, bytes.length);
    yield bytes;
  }

  yield streamHeader(width, height, CLOSING_MS);
  let startMs = 0;
  for await (const { picture, end } of animation.pictures) {
    progress?.(startMs / lengthMs);
    // A picture too short to show gives way to the next.
    if (toMs(end) - startMs < SHORTEST_MS && end < animation.length) continue;
    const region = raster.draw(picture);
    if (region) film?.update(region);
    if (region || startMs === 0) yield* frameAt(startMs);
    while (toMs(end) - sentMs > longestMs) yield* frameAt(Math.min(sentMs + longestMs, toMs(end) - 2 * CLOSING_MS));
    startMs = toMs(end);
  }
  if (format !== 'webp' && lengthMs - CLOSING_MS - sentMs >= SHORTEST_MS) yield* frameAt(lengthMs - CLOSING_MS);
  progress?.(1);
  raster.reportMissing();
}

export async function* renderVideo(recording: Recording, request: VideoRequest): AsyncGenerator<Uint8Array> {
  const { format = 'mp4', guard = () => undefined } = request;
  const { encoder, options } = ENCODINGS[format];
  const looks = looksOf(request, recording.header);
  const encode = await findEncoder(encoder, guard);
  const animation = await animationFor(recording, request);
  const lengthMs = toMs(animation.length);
  if (format === 'webp' && lengthMs > MAX_WEBP_MS)
    throw new TermpipeError('a WebP cannot last over 4.6 hours; give an --idle-time-limit, or make an MP4');

  // ffmpeg goes back in its file to write the index, so it cannot write to a pipe.
  const folder = onFile(`a temporary folder in ${tmpdir()}`, () => mkdtempSync(join(tmpdir(), 'termpipe-')));
  const remove = (): void => rmSync(folder, { recursive: true, force: true, maxRetries: 3 });
  guard(remove);
  try {
    const path = join(folder, `video.${format}`);
    const plays = request.loop === false ? 1 : 0;
    await encode(rawFrames(animation, looks, request), options(plays, CLOSING_MS).split(' '), path);
    if (!statSync(path, { throwIfNoEntry: false })?.size) throw new TermpipeError('ffmpeg wrote no video');
    if (format === 'webp') await setWebpLength(path, lengthMs);
    yield* createReadStream(path) as AsyncIterable<Buffer>;
  } finally {
    remove();
  }
}
