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

/** The kinds that both the rasteriser and browsers read. Both draw a file that is cut off with no complaint. */
const KINDS = [
  { mediaType: 'image/png', start: /^\x89PNG/, isWhole: (text: string) => text.includes('IEND') },
  {
    mediaType: 'image/jpeg',
    start: /^\xff\xd8\xff/,
    // The end of the image follows a scan.
    isWhole: (text: string) => text.includes('\xff\xda') && text.includes('\xff\xd9', text.indexOf('\xff\xda')),
  },
  {
    mediaType: 'image/webp',
    start: /^RIFF[^]{4}WEBP/,
    isWhole: (text: string) => text.length >= 8 + Buffer.from(text.slice(4, 8), 'latin1').readUInt32LE(),
  },
];

export function readMarginFill(given: string): MarginFill {
  if (isColour(given)) return parseColour(given);
  if (!existsSync(given))
    throw new TermpipeError(`--margin-fill: ${quote(given)} is neither a file nor a colour such as #1e90ff or navy`);
  const bytes = readSettingFile(given);
  const text = bytes.toString('latin1');
  const kind = KINDS.find(({ start }) => start.test(text));
  if (!kind) throw new TermpipeError(`${given}: not a PNG, JPEG or WebP image`);
  if (!kind.isWhole(text)) throw new TermpipeError(`${given}: the image is cut off`);
  return { path: given, mediaType: kind.mediaType, bytes };
}
