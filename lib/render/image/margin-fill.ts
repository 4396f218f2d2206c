// What lies behind the terminal: a colour, or an image from a file.
import { existsSync } from 'node:fs';
import { readSettingFile } from '../../settings/document.js';
import { quote, TermpipeError } from '../../stream/errors.js';
import { isColour, parseColour } from '../theme.js';

export interface FillImage {
  readonly path: string;
  readonly mediaType: string;
  readonly bytes: Buffer;
}

export type MarginFill = string | FillImage;

/** How the files start that both the rasteriser and browsers read. */
const SIGNATURES = { 'image/png': /^\x89PNG/, 'image/jpeg': /^\xff\xd8\xff/, 'image/webp': /^RIFF[^]{4}WEBP/ };

export function readMarginFill(given: string): MarginFill {
  if (isColour(given)) return parseColour(given);
  if (!existsSync(given))
    throw new TermpipeError(`--margin-fill: ${quote(given)} is neither a file nor a colour such as #1e90ff or navy`);
  const bytes = readSettingFile(given);
  const [mediaType] = Object.entries(SIGNATURES).find(([, start]) => start.test(bytes.toString('latin1', 0, 12))) ?? [];
  if (mediaType === undefined) throw new TermpipeError(`${given}: not a PNG, JPEG or WebP image`);
  return { path: given, mediaType, bytes };
}
