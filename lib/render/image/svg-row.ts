import type { Run } from '../../screen/style.js';
import { widthOf } from '../../screen/width.js';
import { escapeMarkup } from '../markup.js';
import { coloursOf, resolveColour, type Theme } from '../theme.js';
import { decorationOf, shapeOf } from './box-drawing.js';
import { faceOf, FACES, type Layout } from './layout.js';

/** Draws rows as SVG elements, and notes the characters that each face of the font must have. */
export class SvgRows {
  readonly characters = FACES.map(() => new Set<string>());

  constructor(
    private readonly layout: Layout,
    private readonly theme: Theme,
  ) {}

  draw(runs: readonly Run[]): string {
    const { cellWidth, cellHeight: height } = this.layout;
    let fills = '';
    let marks = '';
    let x = 0;
    for (const run of runs) {
      const { text, fill } = coloursOf(run.style, this.theme);
      const box = { x, width: widthOf(run.text) * cellWidth, height };
      x += box.width;
      if (fill !== this.theme.background)
        fills += `<path d="M${box.x} 0h${box.width}v${height}H${box.x}z" fill="${fill}"/>`;
      if (run.style.hidden) continue;
      marks += this.glyphs(run, box.x, text);
      const lines = decorationOf(run.style, box);
      if (lines !== '')
        marks += `<path d="${lines}" fill="${resolveColour(run.style.underlineColour, this.theme) ?? text}"/>`;
    }
    return fills + marks;
  }

  private glyphs(run: Run, left: number, colour: string): string {
    const { cellWidth, cellHeight: height, baseline } = this.layout;
    const face = faceOf(run.style);
    const paint = colour === this.theme.foreground ? '' : ` fill="${colour}"`;
    const look = paint + (face > 0 ? ` class="${['b', 'i', 'b i'][face - 1] ?? ''}"` : '');
    let output = '';
    let filled = '';
    let x = left;
    // ASCII goes in stretches, each made to fit its cells. Any other character is placed by itself.
    for (const [part] of run.text.matchAll(/ +|[!-~]\p{M}+|[!-~](?: {0,2}[!-~](?!\p{M}))*|[^][\p{M}\u200d]*/gu)) {
      const box = { x, width: widthOf(part) * cellWidth, height };
      x += box.width;
      if (part.startsWith(' ') && part.trim() === '') continue;
      const shape = shapeOf(part, box);
      if (shape?.stroke)
        output += `<path d="${shape.path}" fill="none" stroke="${colour}" stroke-width="${shape.stroke}" class="s"/>`;
      else if (shape?.opacity) output += `<path d="${shape.path}"${paint} opacity="${shape.opacity}"/>`;
      else if (shape) filled += shape.path;
      else {
        for (const character of part) this.characters[face]?.add(character);
        const place = /^[ -~]+$/.test(part)
          ? `x="${box.x}"${part.length > 1 ? ` textLength="${box.width}"` : ''}`
          : `x="${box.x + box.width / 2}" text-anchor="middle"`;
        output += `<text ${place} y="${baseline}"${look}>${escapeMarkup(part)}</text>`;
      }
    }
    return output + (filled === '' ? '' : `<path d="${filled}"${paint}/>`);
  }
}
