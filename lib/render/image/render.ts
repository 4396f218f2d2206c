// A recording as a GIF, a PNG or an SVG. Each encoder is loaded when it is needed.
import { accessSync } from 'node:fs';
import { onFile } from '../../io/sink.js';
import type { Header } from '../../stream/header.js';
import type { Recording } from '../../stream/recording.js';
import { parseFontList } from '../fonts/font-list.js';
import { chooseTheme } from '../rc-file.js';
import { type Geometry, type ImageOptions } from './layout.js';
import { readMarginFill } from './margin-fill.js';
import { animationFor, type PictureRequest, stillFor } from './requested-animation.js';

export { animationFor };

export interface ImageRequest extends PictureRequest, Geometry {
  /** A theme's name or file; by default the recording's own. */
  readonly theme?: string;
  readonly font?: string;
  /** A colour, or an image's file. */
  readonly marginFill?: string;
}

export function looksOf(request: ImageRequest, header: Header): ImageOptions & { label: string } {
  const { font, marginFill, title = header.title } = request;
  for (const choice of parseFontList(font))
    if (choice.kind === 'file') onFile(choice.path, () => accessSync(choice.path));
  return {
    ...request,
    theme: chooseTheme(request.theme, header, request.warn),
    marginFill: marginFill === undefined ? undefined : readMarginFill(marginFill),
    window: request.window ? (title ?? '') : undefined,
    label: title ?? 'A terminal session',
  };
}

export async function* renderGif(recording: Recording, request: ImageRequest): AsyncGenerator<Uint8Array> {
  const looks = looksOf(request, recording.header);
  const { encodeGif } = await import('./gif.js');
  yield* encodeGif(await animationFor(recording, request), looks);
}

export async function* renderPng(recording: Recording, request: ImageRequest): AsyncGenerator<Uint8Array> {
  const looks = looksOf(request, recording.header);
  const { encodePng } = await import('./raster.js');
  for await (const { picture } of (await stillFor(recording, request)).pictures) yield await encodePng(picture, looks);
}

/** An animation, or with `at` or `transcript` a still. */
export async function* renderSvg(recording: Recording, request: ImageRequest): AsyncGenerator<string> {
  const looks = looksOf(request, recording.header);
  const { encodeSvg } = await import('./svg.js');
  yield* encodeSvg(await animationFor(recording, request), looks);
}
