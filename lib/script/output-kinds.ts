// What a script writes under each name.
import { extname } from 'node:path';
import { kindFor } from '../formats/file-kinds.js';
import { quote, TermpipeError } from '../stream/errors.js';

export type OutputKind = 'recording' | 'gif' | 'png' | 'svg' | 'html' | 'video' | 'screens' | 'frames';

const noKind = (name: string): TermpipeError =>
  new TermpipeError(`${quote(name)} names no kind of output; end it in .gif, .mp4, .webm, .png, .svg, .html or .cast`);

/** Throws if the name implies what we cannot write. */
export function outputKind(name: string, isTape: boolean): OutputKind {
  if (isTape && name.endsWith('/')) return 'frames';
  if (isTape && /\.(txt|ascii|test)$/.test(name)) return 'screens';
  const kind = kindFor(name);
  if (kind === 'gif' || kind === 'png' || kind === 'svg' || kind === 'html') return kind;
  if (kind === 'video' || kind === 'webp') return 'video';
  // A script has always written its recording under any other name. A tape's is more likely a slip.
  const isUnknown = kind === undefined && isTape && extname(name) !== '';
  if (isUnknown || kind === 'otherVideo' || kind === 'picture') throw noKind(name);
  return 'recording';
}

/** A tape's `Output` must say by its name what it is. */
export function checkTapeOutput(name: string): string {
  if (outputKind(name, true) === 'recording' && kindFor(name) === undefined) throw noKind(name);
  return name;
}

export function checkScreenshotName(name: string): string {
  const kind = kindFor(name);
  if (kind === 'png' || kind === 'svg') return name;
  throw new TermpipeError(`${quote(name)} cannot be a screenshot; end the name in .png or .svg`);
}
