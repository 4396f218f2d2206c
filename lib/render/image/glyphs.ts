// Draws one cell's character with the rasteriser, in white on nothing. An emoji keeps its colours.
import type * as Skia from '@napi-rs/canvas';
import type { Style } from '../../screen/style.js';
import { isEmoji } from '../fonts/shipped.js';
import { shapeOf } from './box-drawing.js';
import type { FontStack } from './font-stack.js';
import { faceOf, type Layout } from './layout.js';

/** A rectangle of pixels, placed from its cell's corner. */
export interface Bitmap {
  readonly x: number;
  readonly y: number;
  readonly width: number;
  readonly height: number;
  readonly pixels: Int32Array;
}

export interface Glyph {
  /** The cell's own pixels. */
  readonly inside: Int32Array;
  /** What is wider or taller than the cell, with a hole where the cell is. */
  readonly outside?: Bitmap;
  readonly inColour: boolean;
}

/** Ink beyond the cell that is nowhere this dense is only the soft edge of a glyph that fits. */
const FRINGE = 0xc0;

/** How many font sizes a glyph may reach beyond its cell. A pile of combining marks has no end of its own. */
const MAX_REACH = 4;

const isColoured = (pixel: number): boolean => pixel >>> 24 > 0x80 && (pixel & 0xf0f0f0) !== 0xf0f0f0;

export class Glyphs {
  private pen: Skia.SKRSContext2D;

  constructor(
    private readonly skia: typeof Skia,
    private readonly fonts: FontStack,
    private readonly layout: Layout,
  ) {
    this.pen = skia.createCanvas(2 * layout.cellWidth, layout.cellHeight).getContext('2d');
  }

  draw(text: string, cells: number, style: Style): Glyph {
    const shape = shapeOf(text, { x: 0, width: cells * this.layout.cellWidth, height: this.layout.cellHeight });
    if (shape) return { inside: this.path(shape, cells), inColour: false };
    const emoji = isEmoji(text);
    // Pictures have no bold or italic form, and a made-up one smears them.
    const face = emoji || /^\p{Co}/u.test(text) ? 0 : faceOf(style);
    const glyph = this.text(text, cells, face, this.fonts.forCell(text, face));
    // The user's font may have an emoji only as an outline.
    const shipped = emoji && !glyph.inColour ? this.fonts.shippedFor(text) : undefined;
    return shipped === undefined ? glyph : this.text(text, cells, face, shipped);
  }

  /** SVG path data, cut to the cell. */
  path(shape: { path: string; stroke?: number; opacity?: number }, cells: number): Int32Array {
    return this.capture(cells * this.layout.cellWidth, this.layout.cellHeight, (pen) => {
      pen.lineWidth = shape.stroke ?? 1;
      pen.globalAlpha = shape.opacity ?? 1;
      if (shape.stroke) pen.stroke(new this.skia.Path2D(shape.path));
      else pen.fill(new this.skia.Path2D(shape.path));
    });
  }

  private text(text: string, cells: number, face: number, families: string): Glyph {
    const { cellWidth, cellHeight, baseline, fontSize } = this.layout;
    const font = `${face & 2 ? 'italic ' : ''}${face & 1 ? 'bold ' : ''}${fontSize}px ${families}`;
    // By default the rasteriser shapes word by word, and takes the rainbow flag and the burning heart for two words.
    const look = { font, textRendering: isEmoji(text) ? 'optimizeLegibility' : 'auto' };
    const ink = Object.assign(this.pen, look).measureText(text);
    const cellsWidth = cells * cellWidth;
    // A joined emoji may have moved the cursor further than it is wide.
    const origin = originOf(ink, Math.min(cells, 2) * cellWidth, fontSize);
    const beyond = (length: number): number => Math.min(Math.max(0, Math.ceil(length) + 1), MAX_REACH * fontSize);
    const left = beyond(ink.actualBoundingBoxLeft - origin);
    const top = beyond(ink.actualBoundingBoxAscent - baseline);
    const width = left + cellsWidth + beyond(origin + ink.actualBoundingBoxRight - cellsWidth);
    const height = top + cellHeight + beyond(baseline + ink.actualBoundingBoxDescent - cellHeight);
    const pixels = this.capture(width, height, (pen) => {
      Object.assign(pen, look);
      pen.fillText(text, left + origin, top + baseline);
    });
    const inColour = pixels.some(isColoured);
    const inside = new Int32Array(cellsWidth * cellHeight);
    for (let row = 0; row < cellHeight; row++) {
      const start = (top + row) * width + left;
      inside.set(pixels.subarray(start, start + cellsWidth), row * cellsWidth);
      pixels.fill(0, start, start + cellsWidth);
    }
    const least = text < '\x7f' ? FRINGE : FRINGE / 4;
    const spills = pixels.some((pixel) => pixel >>> 24 >= least);
    return { inside, inColour, outside: spills ? { x: -left, y: -top, width, height, pixels } : undefined };
  }

  private capture(width: number, height: number, paint: (pen: Skia.SKRSContext2D) => void): Int32Array {
    const { canvas } = this.pen;
    if (width > canvas.width || height > canvas.height)
      this.pen = this.skia
        .createCanvas(Math.max(width, canvas.width), Math.max(height, canvas.height))
        .getContext('2d');
    const { pen } = this;
    pen.clearRect(0, 0, pen.canvas.width, pen.canvas.height);
    Object.assign(pen, { fillStyle: '#fff', strokeStyle: '#fff', globalAlpha: 1 });
    paint(pen);
    return new Int32Array(pen.getImageData(0, 0, width, height).data.slice().buffer);
  }
}

/** A glyph is centred in its room. One too wide for that goes on to the right, where programs leave a space for it. */
function originOf(ink: ReturnType<Skia.SKRSContext2D['measureText']>, room: number, fontSize: number): number {
  if (ink.width <= room + 1) return Math.max(0, (room - ink.width) / 2);
  const spare = room - ink.actualBoundingBoxLeft - ink.actualBoundingBoxRight;
  return Math.round(ink.actualBoundingBoxLeft + Math.max(spare / 2, -fontSize / 16));
}
