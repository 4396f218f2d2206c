// A recording as a GIF, a PNG or an SVG. Each encoder is loaded when it is needed.
import { accessSync } from 'node:fs';
import { onFile } from '../../io/sink.js';
import type { Warn } from '../../stream/errors.js';
import type { Header } from '../../stream/header.js';
import type { Position } from '../../stream/position.js';
import type { Recording } from '../../stream/recording.js';
import { chooseTheme } from '../rc-file.js';
import { type Animation, animationOf, type AnimationOptions, still } from './animation.js';
import { type ImageOptions, isFontFile } from './layout.js';

export interface ImageRequest extends AnimationOptions {
  /** A theme's name or file; by default the recording's own. */
  readonly theme?: string;
  readonly window?: boolean;
  /** By default the recording's own. */
  readonly title?: string;
  readonly fontSize?: number;
  readonly font?: string;
  readonly loop?: boolean;
  /** For a still: its moment. */
  readonly at?: Position;
  readonly warn?: Warn;
}

export function looksOf(request: ImageRequest, header: Header): ImageOptions & { label: string } {
  const { font, fontSize, loop, warn, title = header.title } = request;
  if (font !== undefined && isFontFile(font)) onFile(font, () => accessSync(font));
  return {
    font,
    fontSize,
    loop,
    warn,
    theme: chooseTheme(request.theme, header, warn),
    window: request.window ? (title ?? '') : undefined,
    label: title ?? 'A terminal session',
  };
}

/** The pictures that a request asks for, ready to be drawn. */
export const animationFor = (recording: Recording, request: ImageRequest): Promise<Animation> =>
  animationOf(recording, request);

export async function* renderGif(recording: Recording, request: ImageRequest): AsyncGenerator<Uint8Array> {
  const looks = looksOf(request, recording.header);
  const { encodeGif } = await import('./gif.js');
  yield* encodeGif(await animationFor(recording, request), looks);
}

export async function* renderPng(recording: Recording, request: ImageRequest): AsyncGenerator<Uint8Array> {
  const looks = looksOf(request, recording.header);
  const { encodePng } = await import('./raster.js');
  yield await encodePng(await still(recording, request.at), looks);
}

/** An animation, or with `at` a still. */
export async function* renderSvg(recording: Recording, request: ImageRequest): AsyncGenerator<string> {
  const looks = looksOf(request, recording.header);
  const { encodeSvg } = await import('./svg.js');
  if (request.at === undefined) {
    yield* encodeSvg(await animationFor(recording, request), looks);
    return;
  }
  const picture = await still(recording, request.at);
  yield* encodeSvg({ size: picture.size, length: 1, pictures: [{ picture, start: 0, end: 1 }] }, looks);
}
