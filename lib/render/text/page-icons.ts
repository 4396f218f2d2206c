// Embeds in a page the icons, symbols and emoji that its text uses, so that the viewer needs no font of them.
import { assetPath } from '../../io/assets.js';
import { cellsOf } from '../../screen/clusters.js';
import { PLAIN } from '../../screen/style.js';
import { DEJAVU, EMOJI } from '../fonts/files.js';
import { shippedFontFor } from '../fonts/shipped.js';
import { MONOSPACE, PROSE } from '../html-document.js';

/** Stretches of signs, without the box, block and braille characters that all fonts and the player have.
 * Keycaps are left out too, since their font would take over every digit. */
const SIGNS =
  /(?:[\xa9\xae\u2030-\u20cf\u2100-\u24ff\u25a0-\u27ff\u2900-\u2bff\p{Co}\u{1f000}-\u{1fbff}]\p{Default_Ignorable_Code_Point}*)+/gu;

/** A cell's width in monospaced fonts, as a share of the font size. */
const CELL = 0.6;

/** Tall fonts would push lines apart. */
const HEIGHT = 'ascent-override:80%;descent-override:20%;line-gap-override:0%;';

const FAMILY = 'termpipe-icons';

/** The family comes first, since some fonts for text keep spare letters at the codes of icons. */
const RULE = `pre.termpipe,#player .ap-line,#transcript{font-family:${FAMILY},var(--term-font-family,${MONOSPACE})}
h1,#chapters{font-family:${FAMILY},${PROSE}}\n`;

const MAX_REMEMBERED = 10_000;

export class PageIcons {
  /** The characters of each file that take one column. */
  private readonly narrow = new Map<string, Set<string>>();
  private readonly wide = new Map<string, Set<string>>();
  private readonly noted = new Set<string>();

  constructor(title: string) {
    this.note(title);
  }

  /** `text` may hold escape sequences. */
  note(text: string): void {
    if (/^[\0-\x7f]*$/.test(text)) return;
    for (const signs of text.match(SIGNS) ?? []) {
      if (this.noted.has(signs)) continue;
      if (this.noted.size >= MAX_REMEMBERED) this.noted.clear();
      this.noted.add(signs);
      for (const cell of cellsOf([{ text: signs, style: PLAIN }])) this.add(cell.text, cell.width);
    }
  }

  /** A `<style>` element with the glyphs of the characters noted, or nothing if they need none. */
  async style(): Promise<string> {
    if (this.narrow.size + this.wide.size === 0) return '';
    const { fontFace, subsetFont, unicodeRange } = await import('../image/font-subset.js');
    const { Metrics } = await import('../image/font-tables.js');
    const { readTrueType } = await import('../fonts/truetype.js');
    let css = '';
    // A browser tries the last face first, and a joined emoji can start with a character that is also used alone.
    for (const files of [this.narrow, this.wide]) {
      for (const [file, used] of files) {
        const subset = subsetFont(await readTrueType(assetPath(file)), used);
        // The glyph keeps its size, and the rest of the line keeps its columns.
        if (files === this.narrow) new Metrics(subset).setAdvances(CELL);
        css += fontFace(FAMILY, subset, HEIGHT + unicodeRange(used));
      }
    }
    return `<style>\n${css}${RULE}</style>\n`;
  }

  private add(text: string, width: number): void {
    const file = shippedFontFor(text);
    if (file === undefined || DEJAVU.flat().includes(file)) return;
    const files = width > 1 ? this.wide : this.narrow;
    const used = files.get(file) ?? new Set(file === EMOJI ? ['\u200d', '\ufe0f'] : []);
    for (const character of text) used.add(character);
    files.set(file, used);
  }
}
