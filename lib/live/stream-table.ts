// The table of streams, for a menu or a listing.
import { CSI } from '../screen/escapes.js';
import { fitWidth, widthOf } from '../screen/width.js';
import { printable } from '../stream/errors.js';
import { formatSize, type Size } from '../stream/size.js';
import type { Listing } from './channel.js';

const MAX_NAME_WIDTH = 24;

function idleTime(seconds: number): string {
  const parts = [
    Math.floor(seconds / 86_400),
    Math.floor(seconds / 3600) % 24,
    Math.floor(seconds / 60) % 60,
    seconds % 60,
  ];
  const text = parts.map((part, at) => `${String(part).padStart(2, '0')}${'dhms'.charAt(at)}`).join('');
  return text.replace(/^(00[dhm])*0?/, '');
}

/** A heading, and a line for each stream. With `window`, lines fit it, and sizes that do not are marked. */
export function streamTable(
  streams: readonly Listing[],
  window?: Size & { readonly margin: number; readonly colour: boolean },
): string[] {
  const fits = ({ cols, rows }: Listing): boolean => !window || (cols <= window.cols && rows <= window.rows);
  const name = (text: string): string => (window ? fitWidth(printable(text), MAX_NAME_WIDTH) : printable(text));
  const table = [
    ['NAME', 'USER', 'SIZE', 'IDLE', 'WATCHERS', 'TITLE'],
    ...streams.map((stream) => [
      name(stream.name),
      name(stream.user),
      formatSize(stream) + (fits(stream) || window?.colour ? '' : '!'),
      idleTime(stream.idle),
      String(stream.watchers),
      printable(stream.title),
    ]),
  ];
  const widths = table[0]?.map((_, column) => Math.max(...table.map((cells) => widthOf(cells[column] ?? '')))) ?? [];
  return table.map((cells, row) => {
    const padded = cells.map((text, column) => text + ' '.repeat((widths[column] ?? 0) - widthOf(text) + 2));
    const line = fitWidth(padded.join('').trimEnd(), window ? window.cols - window.margin : Infinity);
    const stream = streams[row - 1];
    if (!stream || fits(stream) || !window?.colour) return line;
    const start = padded.slice(0, 2).join('').length;
    return line.slice(0, start) + line.slice(start).replace(/^\d+x\d+/, `${CSI}31m$&${CSI}m`);
  });
}
