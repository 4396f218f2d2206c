// Draws a page's powerline separators and mosaics as shapes. Their glyphs would not fill the row.
import { shapeOf } from '../image/box-drawing.js';

/** A tag is matched whole, and so passed over: a link's address may hold such a character. */
const CANDIDATES = /<a [^>]*>|[\ue0b0-\ue0d7\u{1cd00}-\u{1ceaf}\u{1fb00}-\u{1fbff}]/gu;

/** It is stretched to the real cell. */
const CELL = { x: 0, width: 10, height: 20 };

/** The character stays in the element, unseen, so that it can be copied. */
const RULE =
  '.shape{display:inline-block;width:1ch;vertical-align:top;background:currentColor;-webkit-text-fill-color:transparent}';

export class PageShapes {
  private readonly rules = new Map<string, string>();

  place(html: string): string {
    return html.replace(CANDIDATES, (character) => {
      const shape = shapeOf(character, CELL);
      if (!shape) return character;
      const name = `u${(character.codePointAt(0) ?? 0).toString(16)}`;
      const paint = shape.stroke ? " fill='none' stroke='black'" : '';
      const svg = `<svg xmlns='http://www.w3.org/2000/svg' viewBox='0 0 ${CELL.width} ${CELL.height}' preserveAspectRatio='none'><path d='${shape.path}'${paint}/></svg>`;
      this.rules.set(name, `.${name}{mask:url("data:image/svg+xml,${encodeURI(svg)}") 0/100% 100%}`);
      return `<span class="shape ${name}">${character}</span>`;
    });
  }

  /** A `<style>` element for the shapes placed, or nothing if there were none. */
  style(): string {
    return this.rules.size === 0 ? '' : `<style>\n${[RULE, ...this.rules.values()].join('\n')}\n</style>\n`;
  }
}
