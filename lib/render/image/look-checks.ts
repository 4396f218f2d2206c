// The values that looks may have, on the command line, in scripts and in the library alike.
import {
  aBoolean,
  aFileName,
  aString,
  aWholeNumber,
  type Check,
  checked,
  fields,
  satisfying,
} from '../../stream/checks.js';
import { quote, TermpipeError } from '../../stream/errors.js';
import { MAX_FONT_SIZE, MIN_FONT_SIZE } from '../../stream/limits.js';

const MAX_LENGTH = 2000;

/** The rasteriser's limit. */
const MAX_SIDE = 32_000;

export const somePixels = aWholeNumber(0, MAX_LENGTH);

export const aLetterSpacing = aWholeNumber(-20, 100);

export const aLineHeight = satisfying<number>(
  'a number from 0.5 to 5',
  (value) => typeof value === 'number' && value >= 0.5 && value <= 5,
);

export const aSide = aWholeNumber(1, MAX_SIDE);
const sides = fields<{ width: number; height: number }>({ width: aSide, height: aSide });

export const anImageSize: Check<{ width: number; height: number }> = (value) => {
  const { width, height } = sides(value);
  return { width: checked('width', width, aSide), height: checked('height', height, aSide) };
};

export function parseImageSize(word: string): { width: number; height: number } {
  const [, width, height] = /^(\d+)x(\d+)$/i.exec(word) ?? [];
  if (width === undefined) throw new TermpipeError(`${quote(word)} is not a size in pixels; write it like 1280x720`);
  return anImageSize({ width: Number(width), height: Number(height) });
}

/** What every kind of picture takes. */
export const LOOK_CHECKS = {
  theme: aString,
  window: aBoolean,
  title: aString,
  fontSize: aWholeNumber(MIN_FONT_SIZE, MAX_FONT_SIZE),
  font: aFileName,
  lineHeight: aLineHeight,
  letterSpacing: aLetterSpacing,
  padding: somePixels,
  margin: somePixels,
  marginFill: aFileName,
  radius: somePixels,
  shadow: aBoolean,
  size: anImageSize,
  crop: aBoolean,
  cursor: aBoolean,
  boldIsBright: aBoolean,
};
