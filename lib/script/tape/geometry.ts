// From a tape's pixels to cells, as VHS gets them from xterm.js in Chromium.
import type { FontMetrics } from '../../render/fonts/metrics.js';
import { TermpipeError, type Warn } from '../../stream/errors.js';
import { checkedSize, type Size } from '../../stream/size.js';
import type { Settings } from './settings.js';

interface Sides {
  readonly width: number;
  readonly height: number;
}

const DEFAULT_PICTURE: Sides = { width: 1200, height: 600 };

/** The page around VHS's terminal has 5 pixels on each side, and a scroll bar of 15. */
const PAGE: Sides = { width: 25, height: 10 };

/** FreeType keeps a scale to 22 binary places and an advance to 16, so that 0.6 em at 20 pixels is just under 12. */
const toPlaces = (value: number, places: number): number => Math.round(value * 2 ** places) / 2 ** places;

function cellOf(
  { FontSize, LetterSpacing, LineHeight }: Settings,
  { em, advance, ascent, descent }: FontMetrics,
): Sides {
  const scale = FontSize / em;
  const glyphWidth = toPlaces(advance * toPlaces(scale, 22), 16);
  const glyphHeight = Math.round(ascent * scale) + Math.round(descent * scale);
  return {
    width: Math.max(1, Math.floor(glyphWidth) + LetterSpacing),
    height: Math.floor(glyphHeight * LineHeight),
  };
}

/** `Columns` and `Rows` decide the cells. The picture is then as large as they need, unless it is given as larger. */
export function geometryOf(
  settings: Settings,
  font: FontMetrics,
  warn: Warn,
): { size: Size; cell: Sides; picture: Sides } {
  const cell = cellOf(settings, font);
  const frame = 2 * (settings.Padding + settings.Margin);
  const bar = settings.WindowBar === undefined ? 0 : settings.WindowBarSize;

  function along(
    side: keyof Sides,
    name: 'Width' | 'Height',
    given: number | undefined,
    around: number,
  ): { cells: number; pixels: number } {
    if (given === undefined) {
      const pixels = settings[name] ?? DEFAULT_PICTURE[side];
      const cells = Math.floor((pixels - around - PAGE[side]) / cell[side]);
      if (cells < 1)
        throw new TermpipeError(
          `a ${name} of ${pixels} pixels leaves no room for text; raise it, lower Padding, or set Columns and Rows instead`,
        );
      return { cells, pixels };
    }
    const least = given * cell[side] + around;
    const asked = settings[name];
    if (asked !== undefined && asked >= least) return { cells: given, pixels: asked };
    // Videos need even sides.
    const pixels = 2 * Math.ceil((least + PAGE[side]) / 2);
    if (asked !== undefined) warn(`a ${name} of ${asked} is too small for ${given} cells, so it is ${pixels}`);
    return { cells: given, pixels };
  }

  const across = along('width', 'Width', settings.Columns, frame);
  const down = along('height', 'Height', settings.Rows, frame + bar);
  return { size: checkedSize(across.cells, down.cells), cell, picture: { width: across.pixels, height: down.pixels } };
}
