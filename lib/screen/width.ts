import { widthOfCodePoint } from './code-point-width.js';

/** How many columns printable text takes. */
export function widthOf(text: string): number {
  if (/^[ -~]*$/.test(text)) return text.length;
  let width = 0;
  for (const character of text) width += widthOfCodePoint(character.codePointAt(0) ?? 0);
  return width;
}

/** Shortens text to a width, with an ellipsis in place of its end or its start. */
export function fitWidth(text: string, width: number, keep: 'start' | 'end' = 'start'): string {
  if (widthOf(text) <= width) return text;
  const characters = keep === 'start' ? Array.from(text) : Array.from(text).reverse();
  let room = width - 1;
  const kept: string[] = [];
  for (const character of characters) {
    room -= widthOf(character);
    if (room < 0) break;
    kept.push(character);
  }
  return keep === 'start' ? `${kept.join('')}…` : `…${kept.reverse().join('')}`;
}
