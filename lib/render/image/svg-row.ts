// Draws a row as SVG elements.
import { cellsOf } from '../../screen/clusters.js';
import type { Cell, Run, Style } from '../../screen/style.js';
import { escapeMarkup } from '../markup.js';
import { coloursOf, resolveColour, type Theme } from '../theme.js';
import { decorationOf, shapeOf } from './box-drawing.js';
import { faceOf, type Layout } from './layout.js';
import type { Shape } from './shape.js';
import type { EmbeddedFont, SvgFonts } from './svg-fonts.js';
import { drawShapes, OVERLAP } from './svg-shapes.js';

export interface DrawnRow {
  readonly body: string;
  /** Icons, emoji and symbols. They can reach out of their row, so they go over all bodies. */
  readonly icons: string;
}

/** Neighbouring cells of one style. */
interface Span {
  readonly style: Style;
  readonly cells: Cell[];
  readonly column: number;
  width: number;
}

/** A cell of its own, or a stretch of ASCII in one font. */
interface Piece {
  text: string;
  readonly column: number;
  width: number;
  readonly font: EmbeddedFont | undefined;
}

/** A longer gap ends a stretch. */
const MAX_SPACES = 2;
/** How much wider than its cells a glyph may be between neighbours. Most glyphs have that much spare at their sides. */
const OVERHANG = 1.1;
/** How far the middle of a glyph is above the baseline, as a share of the font size. */
const MIDDLE = 0.35;

const isAscii = (text: string): boolean => /^[ -~]+$/.test(text);

const short = (length: number): number => Number(length.toFixed(1));

function spansOf(cells: readonly Cell[]): Span[] {
  const spans: Span[] = [];
  for (const cell of cells) {
    const { style, column, width } = cell;
    const last = spans.at(-1);
    if (last?.style === style) {
      last.cells.push(cell);
      last.width += width;
    } else spans.push({ style, cells: [cell], column, width });
  }
  return spans;
}

export class SvgRows {
  constructor(
    private readonly layout: Layout,
    private readonly theme: Theme,
    private readonly fonts: SvgFonts,
  ) {}

  /** `paper` is the colour that lies behind the row. */
  async draw(runs: readonly Run[], paper: string): Promise<DrawnRow> {
    const { cellWidth, cellHeight: height } = this.layout;
    const cells = cellsOf(runs);
    const isBlank = (at: number): boolean => cells.every(({ column, text }) => column !== at || text === ' ');
    let fills = '';
    let marks = '';
    let icons = '';
    for (const span of spansOf(cells)) {
      const { style } = span;
      const { text: colour, fill } = coloursOf(style, this.theme);
      const box = { x: span.column * cellWidth, width: span.width * cellWidth, height };
      if (fill !== paper) fills += `<path d="M${box.x} 0h${box.width}v${height + OVERLAP}H${box.x}z" fill="${fill}"/>`;
      if (style.hidden) continue;
      const paint = colour === this.theme.foreground ? '' : ` fill="${colour}"`;
      const { shapes, pieces } = this.divide(span);
      for (const piece of pieces) {
        const { text, font } = piece;
        const classes = [style.bold && 'b', style.italic && 'i', font?.className].filter(Boolean).join(' ');
        const isIcon = font?.className !== undefined && !isAscii(text);
        const place = isIcon ? await this.fit(piece, font, isBlank(piece.column + piece.width)) : this.place(piece);
        const element = `<text ${place}${paint}${classes && ` class="${classes}"`}>${escapeMarkup(text)}</text>`;
        if (isIcon) icons += element;
        else marks += element;
      }
      if (shapes.length > 0) marks += drawShapes(shapes, colour, paint, this.layout);
      const lines = decorationOf(style, box);
      if (lines !== '')
        marks += `<path d="${lines}" fill="${resolveColour(style.underlineColour, this.theme) ?? colour}" class="s"/>`;
    }
    return { body: fills + marks, icons };
  }

  private divide({ style, cells }: Span): { shapes: Shape[]; pieces: Piece[] } {
    const { cellWidth, cellHeight: height } = this.layout;
    const face = faceOf(style);
    const shapes: Shape[] = [];
    const pieces: Piece[] = [];
    let stretch: Piece | undefined;
    for (const { text, column, width } of cells) {
      if (text === ' ') continue;
      const shape = shapeOf(text, { x: column * cellWidth, width: width * cellWidth, height });
      if (shape) {
        shapes.push(shape);
        stretch = undefined;
        continue;
      }
      const font = this.fonts.use(text, face);
      const spaces = stretch ? column - stretch.column - stretch.width : Infinity;
      if (stretch && stretch.font === font && spaces <= MAX_SPACES && isAscii(text)) {
        if (spaces > 0) font?.used.add(' ');
        stretch.text += ' '.repeat(spaces) + text;
        stretch.width += spaces + 1;
        continue;
      }
      const piece = { text, column, width, font };
      pieces.push(piece);
      stretch = isAscii(text) ? piece : undefined;
    }
    return { shapes, pieces };
  }

  /** A stretch is spaced to fit its cells. Any other character is centred in its own. */
  private place({ text, column, width }: Piece): string {
    const { cellWidth, baseline } = this.layout;
    if (!isAscii(text)) return `x="${(column + width / 2) * cellWidth}" text-anchor="middle" y="${baseline}"`;
    return `x="${column * cellWidth}"${width > 1 ? ` textLength="${width * cellWidth}"` : ''} y="${baseline}"`;
  }

  /** A wide glyph reaches into a blank cell after it. Without one, it is made smaller and keeps its proportions. */
  private async fit(piece: Piece, font: EmbeddedFont, beforeBlank: boolean): Promise<string> {
    const { cellWidth, baseline, fontSize } = this.layout;
    const natural = fontSize * (await this.fonts.advance(font, piece.text));
    // A joined emoji may have moved the cursor further than it is wide.
    const own = Math.min(piece.width, 2) * cellWidth;
    const width = Math.min(natural, beforeBlank ? own + cellWidth : own * OVERHANG);
    const middle = piece.column * cellWidth + (beforeBlank ? Math.max(own, width) : own) / 2;
    const size = width < natural ? (fontSize * width) / natural : fontSize;
    const smaller = size < fontSize ? ` font-size="${short(size)}"` : '';
    return `x="${short(middle)}" text-anchor="middle" y="${short(baseline - MIDDLE * (fontSize - size))}"${smaller}`;
  }
}
