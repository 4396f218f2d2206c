// What an output's name promises, so that no file is silently given another kind of content.
import { TermpipeError, type Warn } from '../stream/errors.js';
import { formatFor, type LoadedFormat, namesRecording, nameSuits } from './table.js';

interface Kind {
  readonly what: string;
  /** Those of recordings are in the table of formats. */
  readonly suffix?: RegExp;
  /** How to get that kind. */
  readonly advice: string;
}

const KINDS = {
  recording: { what: 'a recording', advice: 'for that use tconvert' },
  text: { what: 'plain text', suffix: /^te?xt$/, advice: 'for that use trender-text' },
  json: { what: 'JSON', suffix: /^json$/, advice: 'for a recording as JSON use tconvert' },
  html: { what: 'HTML', suffix: /^x?html?$/, advice: 'for that use trender-html' },
  svg: { what: 'an SVG', suffix: /^svgz?$/, advice: 'for that use trender-svg' },
  gif: { what: 'a GIF', suffix: /^gif$/, advice: 'for that use trender-gif' },
  png: { what: 'a PNG', suffix: /^png$/, advice: 'for that use trender-png' },
  video: { what: 'a video', suffix: /^(mp4|m4v|mov|mkv|webm|apng)$/, advice: 'for that use trender-video' },
  webp: { what: 'a WebP', suffix: /^webp$/, advice: 'for that use trender-video' },
  otherVideo: {
    what: 'another kind of video',
    suffix: /^(avi|mpe?g|ogv)$/,
    advice: 'make an .mp4 with trender-video, and convert that',
  },
  picture: {
    what: 'another kind of picture',
    suffix: /^(jpe?g|avif|heic|jxl|bmp|tiff?|ico|pdf|e?ps)$/,
    advice: 'make a .png with trender-png, and convert that',
  },
} satisfies Record<string, Kind>;

export type FileKind = keyof typeof KINDS;

/** The kind that a file name implies, compressed or not. */
export function kindFor(name: string | undefined): FileKind | undefined {
  if (namesRecording(name ?? '')) return 'recording';
  const kinds: Record<FileKind, Kind> = KINDS;
  const suffix = /\.(\w+?)(?:\.gz)?$/.exec(name?.toLowerCase() ?? '')?.[1] ?? '';
  return (Object.keys(KINDS) as FileKind[]).find((kind) => kinds[kind].suffix?.test(suffix));
}

/**
 * Refuses a name that implies another kind than is to be written. It only warns where the file may yet be what the
 * user wants: text of any kind under `.txt` or `.json`, or a format that was `askedFor` by name.
 */
export function checkName(name: string | undefined, kind: FileKind, warn: Warn, askedFor = false): void {
  const implied = kindFor(name);
  if (implied === undefined || implied === kind || (implied === 'text' && kind === 'json')) return;
  const { what, advice } = KINDS[implied];
  const message = `${name ?? ''}: the name implies ${what}, but this writes ${KINDS[kind].what}; ${advice}`;
  const mayFit = (implied === 'text' || implied === 'json') && !['gif', 'png', 'video'].includes(kind);
  if (!mayFit && !askedFor) throw new TermpipeError(message);
  warn(message);
}

/** As `checkName`, for a recording. `format` is the one that was asked for, if any. */
export function checkRecordingName(name: string, format: LoadedFormat | undefined, warn: Warn): void {
  const impliedFormat = formatFor(name);
  if (impliedFormat === undefined) {
    if (kindFor(name) !== 'text' || !format?.terminalText) checkName(name, 'recording', warn, format !== undefined);
  } else if (format && !nameSuits(impliedFormat, format.name)) {
    warn(`${name}: the name implies the format ${impliedFormat}, but this writes ${format.name}, as was asked`);
  }
}

/** As `checkName`, for the timing or a further log of a typescript. Those are plain text, and no recording alone. */
export function checkSideName(name: string, role: 'timing' | 'log', warn: Warn): void {
  const implied = kindFor(name);
  if (implied === undefined || implied === 'text') return;
  const message = `${name}: the name implies ${KINDS[implied].what}, but this writes a typescript's ${role}; choose another name`;
  if (implied !== 'json') throw new TermpipeError(message);
  warn(message);
}
