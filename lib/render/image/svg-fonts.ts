// Chooses the font for each character of an SVG, and embeds what is used of each.
import { assetPath } from '../../io/assets.js';
import { TermpipeError, type Warn } from '../../stream/errors.js';
import { type Coverage, coverageOf } from '../fonts/character-map.js';
import { DEJAVU, type Family } from '../fonts/files.js';
import { type FontChoice, parseFontList } from '../fonts/font-list.js';
import { missingMessage } from '../fonts/missing.js';
import { hasAll, isEmoji, shippedCoverage, shippedFontFor } from '../fonts/shipped.js';
import { readTrueType } from '../fonts/truetype.js';
import { MONOSPACE } from '../html-document.js';
import { hasOtherPictures } from './colour-glyphs.js';
import { advanceOf, fontFace, subsetFont, unicodeRange } from './font-subset.js';
import { tablesOf } from './font-tables.js';

/** A font's file, as one face of a family in the SVG. */
export interface EmbeddedFont {
  readonly path: string;
  /** The class that selects it. The main family needs none. */
  readonly className?: string;
  /** Bold + 2 * italic. Without it, the viewer makes bold and italic of this one face. */
  readonly face?: number;
  /** Whether other files have other scripts of the same face. */
  readonly split?: boolean;
  readonly used: Set<string>;
}

const MAIN = 'termpipe';

const PRIVATE_USE = /^\p{Co}/u;

/** What no viewer's font can be expected to have: private and unassigned codes. */
const UNCOMMON = /^[\p{Co}\p{Cn}]/u;

const cssName = (name: string): string => `'${name.replace(/[^\p{L}\p{N} _.-]/gu, '')}'`;

function ofSoundFont<T>(path: string, read: () => T): T {
  try {
    return read();
  } catch (cause) {
    if (!(cause instanceof RangeError)) throw cause;
    throw new TermpipeError(`${path}: not a TrueType, OpenType or WOFF2 font`, { cause });
  }
}

export class SvgFonts {
  private readonly choices: FontChoice[] = [];
  private readonly bytes = new Map<string, Buffer>();
  private readonly coverages = new Map<string, Coverage>();
  private readonly embedded = new Map<string, EmbeddedFont>();
  /** By face, then by character. */
  private readonly chosen = DEJAVU.map(() => new Map<string, EmbeddedFont | undefined>());
  private readonly advances = new Map<string, number>();
  private readonly missing = new Set<number>();
  /** The families that each class selects. */
  private readonly classes = new Map<string, string>();

  private constructor(private readonly warn: Warn | undefined) {}

  static async open(list: string | undefined, warn: Warn | undefined): Promise<SvgFonts> {
    const fonts = new SvgFonts(warn);
    for (const choice of parseFontList(list))
      if (choice.kind !== 'file' || (await fonts.admit(choice.path))) fonts.choices.push(choice);
    if (fonts.choices.length === 0) fonts.choices.push({ kind: 'shipped', name: '', faces: DEJAVU });
    return fonts;
  }

  /** For the root's `font-family`, which also serves text that has no classes and needs the fonts of `more`. */
  families(more: readonly (EmbeddedFont | undefined)[]): string {
    const others = more.flatMap((font) => (font?.className ? `${MAIN}-${font.className}` : []));
    const names = this.choices.flatMap((choice) => {
      if (choice.kind === 'installed') return cssName(choice.name);
      return choice === this.main ? MAIN : [];
    });
    return [...names, ...new Set(others), MONOSPACE].join(', ');
  }

  /** Has a cell's text embedded. Undefined leaves it to the viewer's fonts. */
  use(text: string, face: number): EmbeddedFont | undefined {
    const known = this.chosen[face];
    if (known?.has(text)) return known.get(text);
    const font = this.choose(text, face);
    for (const character of text) font?.used.add(character);
    if (!font && UNCOMMON.test(text) && this.named().length === 0) this.missing.add(text.codePointAt(0) ?? 0);
    // Letters with marks are endless in number.
    if (text.length <= 2) known?.set(text, font);
    return font;
  }

  /** As a share of the font size. */
  async advance({ path }: EmbeddedFont, text: string): Promise<number> {
    const [base = ''] = text;
    const font = await this.read(path);
    const advance = this.advances.get(base + path) ?? ofSoundFont(path, () => advanceOf(font, base));
    this.advances.set(base + path, advance);
    return advance;
  }

  /** Call it last. It also reports the icons that no font has. */
  async css(): Promise<string> {
    let css = '';
    for (const { path, className, face = 0, split, used } of this.embedded.values()) {
      const font = await this.read(path);
      const subset = ofSoundFont(path, () => subsetFont(font, used));
      const look = (face & 1 ? 'font-weight:bold;' : '') + (face & 2 ? 'font-style:italic;' : '');
      css += fontFace(className ? `${MAIN}-${className}` : MAIN, subset, look + (split ? unicodeRange(used) : ''));
    }
    for (const [name, families] of this.classes) css += `.${name}{font-family:${families}}\n`;
    if (this.missing.size > 0) this.warn?.(missingMessage(this.missing));
    return css;
  }

  private get main(): FontChoice | undefined {
    return this.choices.find(({ kind }) => kind !== 'installed');
  }

  /** The families that the viewer may have, among the first `count` choices. */
  private named(count?: number): string[] {
    return this.choices.slice(0, count).flatMap((choice) => (choice.kind === 'installed' ? cssName(choice.name) : []));
  }

  private async read(path: string): Promise<Buffer> {
    const bytes = this.bytes.get(path) ?? (await readTrueType(path));
    this.bytes.set(path, bytes);
    return bytes;
  }

  private async admit(path: string): Promise<boolean> {
    const font = await this.read(path);
    const coverage = ofSoundFont(path, () => coverageOf(font));
    if (coverage.length === 0) throw new TermpipeError(`${path}: not a TrueType, OpenType or WOFF2 font`);
    this.coverages.set(path, coverage);
    if (!ofSoundFont(path, () => hasOtherPictures(tablesOf(font)))) return true;
    this.warn?.(`${path}: its kind of colour glyph cannot be embedded in an SVG, so the font is not used`);
    return false;
  }

  private choose(text: string, face: number): EmbeddedFont | undefined {
    const emoji = isEmoji(text);
    for (const [place, choice] of this.choices.entries()) {
      const className = choice === this.main ? undefined : `f${place}`;
      if (choice.kind === 'file' && hasAll(this.coverages.get(choice.path) ?? [], text))
        return this.embed({ path: choice.path, className }, this.named(place));
      // The shipped fonts for text have plain signs and spare letters at the codes of some emoji and icons.
      if (choice.kind !== 'shipped' || emoji || PRIVATE_USE.test(text)) continue;
      const font = this.inFamily(choice.faces, text, face);
      if (font) return this.embed({ ...font, className }, this.named(place));
    }
    const file = shippedFontFor(text, face);
    // Who names only the viewer's fonts wants no letters embedded.
    if (file === undefined || (!this.main && DEJAVU.flat().includes(file))) return undefined;
    const className = file.replace(/\..*/, '');
    return this.embed({ path: assetPath(file), className, face }, emoji ? [] : this.named());
  }

  private inFamily(faces: Family, text: string, face: number): Omit<EmbeddedFont, 'used'> | undefined {
    const files = faces[face] ?? [];
    const file = files.find((candidate) => hasAll(shippedCoverage(candidate), text));
    return file === undefined ? undefined : { path: assetPath(file), face, split: files.length > 1 };
  }

  /** The viewer tries the families of `ahead` first. */
  private embed(font: Omit<EmbeddedFont, 'used'>, ahead: readonly string[]): EmbeddedFont {
    const { path, className, face } = font;
    const key = `${className} ${face} ${path}`;
    const embedded = this.embedded.get(key) ?? { ...font, used: new Set<string>() };
    this.embedded.set(key, embedded);
    if (className) this.classes.set(className, [...ahead, `${MAIN}-${className}`, MONOSPACE].join(', '));
    return embedded;
  }
}
