// The values that looks may have, on the command line and in the library alike.
import { aWholeNumber, type Check, checked, fields, satisfying } from '../../stream/checks.js';

const MAX_LENGTH = 2000;

/** The rasteriser's limit. */
const MAX_SIDE = 32_000;

export const somePixels = aWholeNumber(0, MAX_LENGTH);

export const aLetterSpacing = aWholeNumber(-20, 100);

export const aLineHeight = satisfying<number>(
  'a number from 0.5 to 5',
  (value) => typeof value === 'number' && value >= 0.5 && value <= 5,
);

const aSide = aWholeNumber(1, MAX_SIDE);
const sides = fields<{ width: number; height: number }>({ width: aSide, height: aSide });

export const anImageSize: Check<{ width: number; height: number }> = (value) => {
  const { width, height } = sides(value);
  return { width: checked('width', width, aSide), height: checked('height', height, aSide) };
};
