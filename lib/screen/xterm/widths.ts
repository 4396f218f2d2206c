// Gives the emulator our widths. Its own are those of Unicode 6, in which emoji are narrow.
import type { IUnicodeVersionProvider } from '@xterm/headless';
import { widthOfCodePoint } from '../code-point-width.js';

/** A character's properties are its cell's width, and whether it joins that cell (its `UnicodeService.ts`). */
const JOINS = 1;
const WIDTH_SHIFT = 1;
const WIDTH_BITS = 3 << WIDTH_SHIFT;

export const WIDTHS: IUnicodeVersionProvider = {
  version: 'glibc',
  wcwidth: widthOfCodePoint,
  charProperties(code, preceding) {
    const width = widthOfCodePoint(code);
    const cell = preceding & WIDTH_BITS;
    return width === 0 && cell !== 0 ? cell | JOINS : width << WIDTH_SHIFT;
  },
};
