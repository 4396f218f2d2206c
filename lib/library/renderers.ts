// The renderers as the library offers them. Each is loaded when its result is first read.
import { type MaybeDeferred, resolvePositions } from '../positions/deferred.js';
import { UNTITLED } from '../render/html-document.js';
import { LOOK_CHECKS } from '../render/image/look-checks.js';
import { parseLoopOffset } from '../render/image/loop-offset.js';
import type { ImageRequest } from '../render/image/render.js';
import type { Form, RenderOptions } from '../render/text/lines.js';
import { VIDEO_FORMATS, type VideoFormat } from '../render/video/formats.js';
import type { VideoRequest } from '../render/video/render.js';
import { aBoolean, aChoice, aPositiveNumber, aString, checked, fields } from '../stream/checks.js';
import type { Position as KnownPosition } from '../stream/position.js';
import type { Chunk, Recording } from '../stream/recording.js';
import { aDuration, aLimit, aPosition, aRecording, aWarn, type Duration, type Position } from './arguments.js';
import { type BytesResult, bytesResult, type TextResult, textResult } from './result.js';

export interface TextOptions {
  /** By default the transcript, or the screen if `at` is given. */
  readonly view?: 'transcript' | 'scrollback' | 'screen';
  /** Read no further than this. */
  readonly at?: Position;
  /** Add the last screen of each full-screen program to the transcript. */
  readonly altScreen?: boolean;
  /** Join wrapped lines. */
  readonly unwrap?: boolean;
  /** Start each line with its time. */
  readonly timestamps?: boolean;
}

export interface HtmlOptions extends TextOptions {
  /** A theme's name or file; by default the recording's own. */
  readonly theme?: string;
  /** Write a whole document. */
  readonly page?: boolean;
  readonly title?: string;
}

export interface LookOptions {
  /** A theme's name or file; by default the recording's own. */
  readonly theme?: string;
  /** Draw a window with the title. */
  readonly window?: boolean;
  readonly title?: string;
  readonly fontSize?: number;
  /** A font file, or the name of an installed family. */
  readonly font?: string;
  /** A row's height as a multiple of the font size. */
  readonly lineHeight?: number;
  /** Pixels, as are `padding`, `margin`, `radius` and `size`. */
  readonly letterSpacing?: number;
  readonly padding?: number;
  readonly margin?: number;
  /** A colour or an image file. */
  readonly marginFill?: string;
  readonly radius?: number;
  readonly shadow?: boolean;
  /** Of the whole image. Without `fontSize`, the text is as large as fits. */
  readonly size?: { readonly width: number; readonly height: number };
  /** Trim the rows and columns at the edges that are never used. */
  readonly crop?: boolean;
  /** Make a still of all the output. */
  readonly transcript?: boolean;
  /** Add the last screen of each full-screen program to that. */
  readonly altScreen?: boolean;
  /** False hides the cursor. */
  readonly cursor?: boolean;
  readonly boldIsBright?: boolean;
  /** Told of what cannot be drawn as it was asked for. */
  readonly warn?: (message: string) => void;
}

export interface PngOptions extends LookOptions {
  /** By default the end. */
  readonly at?: Position;
}

export interface GifOptions extends LookOptions {
  readonly fps?: number;
  /** Show the last picture this much longer. */
  readonly hold?: Duration;
  readonly loop?: boolean;
  /** Start the loop this far in. It may be a share, such as `50%`. */
  readonly loopOffset?: Duration;
  readonly cursorBlink?: boolean;
  readonly speed?: number;
  readonly idleLimit?: Duration;
}

export interface SvgOptions extends GifOptions {
  /** Make a still of this moment. */
  readonly at?: Position;
}

export interface VideoOptions extends GifOptions {
  /** By default `mp4`. */
  readonly format?: VideoFormat;
}

/** Options after checking, when a position may still wait for the recording's length. */
type Checked<T> = Omit<T, 'at'> & { readonly at?: MaybeDeferred<KnownPosition> };

const TEXT_FIELDS = {
  view: aChoice(['transcript', 'scrollback', 'screen']),
  at: aPosition,
  altScreen: aBoolean,
  unwrap: aBoolean,
  timestamps: aBoolean,
};
const LOOK_FIELDS = { ...LOOK_CHECKS, transcript: aBoolean, altScreen: aBoolean, warn: aWarn };
const GIF_FIELDS = {
  ...LOOK_FIELDS,
  fps: aPositiveNumber,
  hold: aDuration,
  loop: aBoolean,
  loopOffset: (value: unknown) => (typeof value === 'string' ? parseLoopOffset(value) : aDuration(value)),
  cursorBlink: aBoolean,
  speed: aPositiveNumber,
  idleLimit: aLimit,
};

const textOptions = fields<Checked<TextOptions>>(TEXT_FIELDS);
const htmlOptions = fields<Checked<HtmlOptions>>({ ...TEXT_FIELDS, theme: aString, page: aBoolean, title: aString });
const pngOptions = fields<Checked<Pick<ImageRequest, keyof PngOptions>>>({ ...LOOK_FIELDS, at: aPosition });
const gifOptions = fields<Pick<ImageRequest, keyof GifOptions>>(GIF_FIELDS);
const videoOptions = fields<Pick<VideoRequest, keyof VideoOptions>>({ ...GIF_FIELDS, format: aChoice(VIDEO_FORMATS) });
const svgOptions = fields<Checked<Pick<ImageRequest, keyof SvgOptions>>>({ ...GIF_FIELDS, at: aPosition });

async function* lines(input: Recording, given: Checked<HtmlOptions>, asHtml: boolean): AsyncGenerator<string> {
  const [values, recording] = await resolvePositions(given, input);
  const { renderLines, TEXT } = await import('../render/text/lines.js');
  const { view = values.at === undefined ? 'transcript' : 'screen' } = values;
  const options: RenderOptions = { ...values, view: view === 'transcript' ? undefined : view };
  const form = asHtml ? await htmlFormFor(recording, values) : TEXT;
  const asText = (chunk: Chunk): string => (typeof chunk === 'string' ? chunk : Buffer.from(chunk).toString());
  for await (const chunk of renderLines(recording, form, options)) yield asText(chunk);
}

async function htmlFormFor({ header }: Recording, { theme, page, title }: Checked<HtmlOptions>): Promise<Form> {
  const { htmlForm } = await import('../render/text/html.js');
  const { chooseTheme } = await import('../render/rc-file.js');
  return htmlForm(chooseTheme(theme, header), page ? { title: title ?? header.title ?? UNTITLED } : undefined);
}

type Renderers = typeof import('../render/image/render.js');

async function* image<Part>(
  input: Recording,
  given: Checked<ImageRequest>,
  pick: (renderers: Renderers) => (recording: Recording, request: ImageRequest) => AsyncIterable<Part>,
): AsyncGenerator<Part> {
  const [request, recording] = await resolvePositions(given, input);
  yield* pick(await import('../render/image/render.js'))(recording, request);
}

async function* video(recording: Recording, request: VideoRequest): AsyncGenerator<Uint8Array> {
  yield* (await import('../render/video/render.js')).renderVideo(recording, request);
}

const source = (recording: Recording): Recording => checked('recording', recording, aRecording);

/** What a recording showed, as lines of plain text. */
export const renderText = (recording: Recording, options: TextOptions = {}): TextResult =>
  textResult(lines(source(recording), checked('options', options, textOptions), false));

/** What a recording showed, as a `<pre>` element or a whole document. */
export const renderHtml = (recording: Recording, options: HtmlOptions = {}): TextResult =>
  textResult(lines(source(recording), checked('options', options, htmlOptions), true));

/** An animated SVG, or with `at` a still one. */
export const renderSvg = (recording: Recording, options: SvgOptions = {}): TextResult =>
  textResult(image(source(recording), checked('options', options, svgOptions), (all) => all.renderSvg));

export const renderGif = (recording: Recording, options: GifOptions = {}): BytesResult =>
  bytesResult(image(source(recording), checked('options', options, gifOptions), (all) => all.renderGif));

export const renderPng = (recording: Recording, options: PngOptions = {}): BytesResult =>
  bytesResult(image(source(recording), checked('options', options, pngOptions), (all) => all.renderPng));

/** An MP4, a WebM, an animated WebP or an APNG, made by the `ffmpeg` on the PATH. */
export const renderVideo = (recording: Recording, options: VideoOptions = {}): BytesResult =>
  bytesResult(video(source(recording), checked('options', options, videoOptions)));
