// What a script writes under each name.
import { checkRecordingName, kindFor } from '../formats/file-kinds.js';
import { quote, TermpipeError } from '../stream/errors.js';

export type OutputKind = 'recording' | 'gif' | 'png' | 'svg' | 'html' | 'video' | 'screens' | 'frames';

/** Throws if the name implies what we cannot write. */
export function outputKind(name: string, isTape: boolean): OutputKind {
  if (isTape && name.endsWith('/')) return 'frames';
  if (isTape && /\.(txt|ascii|test)$/.test(name)) return 'screens';
  const kind = kindFor(name);
  if (kind === 'gif' || kind === 'png' || kind === 'svg' || kind === 'html') return kind;
  if (kind === 'video' || kind === 'webp') return 'video';
  checkRecordingName(name, undefined, () => undefined);
  return 'recording';
}

/** A tape's `Output` must say by its name what it is. */
export function checkTapeOutput(name: string): string {
  if (outputKind(name, true) !== 'recording' || kindFor(name) !== undefined) return name;
  throw new TermpipeError(
    `${quote(name)} names no kind of output; end it in .gif, .mp4, .webm, .svg, .html, .cast, .txt or /`,
  );
}

export function checkScreenshotName(name: string): string {
  const kind = kindFor(name);
  if (kind === 'png' || kind === 'svg') return name;
  throw new TermpipeError(`${quote(name)} cannot be a screenshot; end the name in .png or .svg`);
}
