// The fonts that the rasteriser draws a text with: those of `--font`, then the package's, then the system's.
import { statSync } from 'node:fs';
import type * as Skia from '@napi-rs/canvas';
import { assetPath } from '../../io/assets.js';
import { onFile } from '../../io/sink.js';
import { cellsOf } from '../../screen/clusters.js';
import { PLAIN } from '../../screen/style.js';
import { quote, TermpipeError } from '../../stream/errors.js';
import { JETBRAINS } from '../fonts/files.js';
import { type FontChoice, parseFontList } from '../fonts/font-list.js';
import { codesOf, hasAll, shippedCoverage, shippedFontFor } from '../fonts/shipped.js';

/** System fonts that fill in what the package's lack, best first. */
const FALLBACKS = [
  /Color Emoji/,
  /Sans Mono CJK|PingFang|Hiragino Sans|Sans CJK|WenQuanYi|Droid Sans Fallback/,
  /^DejaVu Sans$|Symbol|^Menlo|Nerd|^Noto Sans|Unifont|Arial Unicode/,
];

/** No font has it, so it shows what a missing character looks like. */
const NO_CHARACTER = '\u{10ffff}';
const SAMPLE_SIZE = 24;

/** The rasteriser keeps a font for the life of the process. */
const registered = new Set<string>();

const cssList = (families: readonly string[]): string => [...new Set(families)].map((name) => `"${name}"`).join(',');

/** Neighbouring characters that have the same fonts. */
export interface Stretch {
  text: string;
  readonly families: string;
}

export class FontStack {
  /** The code points that were asked for, and that no font has. */
  readonly missing = new Set<number>();
  private readonly installed: readonly string[];
  private readonly fallbacks: readonly string[];
  /** A family's name, or the files of each face of one of the package's. */
  private readonly chosen: readonly (string | readonly (readonly string[])[])[];

  constructor(
    private readonly skia: typeof Skia,
    list: string | undefined,
  ) {
    this.installed = skia.GlobalFonts.families.map(({ family }) => family).sort();
    this.fallbacks = FALLBACKS.flatMap((pattern) => this.installed.filter((family) => pattern.test(family)));
    this.chosen = parseFontList(list).map((choice) => (choice.kind === 'shipped' ? choice.faces : this.find(choice)));
  }

  /** The families for one cell, as CSS lists them. `face` is bold + 2 * italic. */
  forCell(text: string, face = 0): string {
    return cssList(this.familiesOf(text, face));
  }

  /** The same without those of `--font`, if the package has the text. */
  shippedFor(text: string): string | undefined {
    const file = shippedFontFor(text);
    return file && cssList([this.load(file)]);
  }

  /** One list for a whole line would not do, since fonts for text keep spare letters at the codes of icons. */
  forLine(line: string): Stretch[] {
    const stretches: Stretch[] = [];
    for (const { text } of cellsOf([{ text: line, style: PLAIN }])) {
      const families = this.forCell(text);
      const last = stretches.at(-1);
      if (last?.families === families) last.text += text;
      else stretches.push({ text, families });
    }
    return stretches;
  }

  private familiesOf(text: string, face: number): string[] {
    const families: string[] = [];
    for (const choice of this.chosen) {
      // Only the rasteriser knows what the user's fonts have. It goes on to the next family where one has no glyph.
      if (typeof choice === 'string') families.push(choice);
      else {
        const file = [...(choice[face] ?? []), ...choice.flat()].find((part) => hasAll(shippedCoverage(part), text));
        if (file !== undefined) return [...families, this.load(file)];
      }
    }
    const whole = shippedFontFor(text, face);
    if (whole !== undefined) return [...families, this.load(whole)];
    const codes = codesOf(text);
    const files = codes.map((code) => shippedFontFor(String.fromCodePoint(code), face));
    const lacking = codes.filter((_, at) => files[at] === undefined);
    const shipped = [...files, shippedFontFor('M', face)].flatMap((file) => (file ? this.load(file) : []));
    const all = [...families, ...shipped, ...this.fallbacks];
    for (const code of lacking) if (!this.missing.has(code) && !this.has(all, code)) this.missing.add(code);
    return all;
  }

  /** The rasteriser does not tell, so the character is drawn and looked at. */
  private has(families: readonly string[], code: number): boolean {
    const character = String.fromCodePoint(code);
    if (/\s/.test(character)) return true;
    const side = 3 * SAMPLE_SIZE;
    const pen = this.skia.createCanvas(side, side).getContext('2d');
    pen.font = `${SAMPLE_SIZE}px ${cssList(families)}`;
    const sample = (text: string): Buffer => {
      pen.clearRect(0, 0, side, side);
      // A box is set beside a mark, not under it, so the ink is what is placed.
      const ink = pen.measureText(text);
      pen.fillText(text, ink.actualBoundingBoxLeft, ink.actualBoundingBoxAscent);
      return Buffer.from(pen.getImageData(0, 0, side, side).data);
    };
    return !sample(character).equals(sample(NO_CHARACTER));
  }

  /** Each file is a family of its own: under one name, the face that came last would be used for all. */
  private load(file: string): string {
    if (registered.has(file)) return file;
    // A face that is not declared bold or italic is made so a second time.
    const face = JETBRAINS.findIndex((files) => files.includes(file));
    const look = { weight: face & 1 ? 'bold' : 'normal', style: face & 2 ? 'italic' : 'normal' } as const;
    if (!this.skia.GlobalFonts.registerFromPath(assetPath(file), file, face < 0 ? undefined : look))
      throw new TermpipeError(`${assetPath(file)}: cannot read this font; install termpipe again`);
    registered.add(file);
    return file;
  }

  private find(choice: Exclude<FontChoice, { kind: 'shipped' }>): string {
    if (choice.kind === 'installed') {
      const family = this.installed.find((name) => name.toLowerCase() === choice.name.toLowerCase());
      if (family !== undefined) return family;
      throw new TermpipeError(
        `--font: ${quote(choice.name)} is neither a font file nor an installed family; JetBrains Mono and DejaVu Sans Mono come with termpipe`,
      );
    }
    const { dev, ino, mtimeMs } = onFile(choice.path, () => statSync(choice.path));
    const family = `file-${dev}-${ino}-${mtimeMs}`;
    if (!registered.has(family) && !this.skia.GlobalFonts.registerFromPath(choice.path, family))
      throw new TermpipeError(`${choice.path}: not a TrueType, OpenType or WOFF2 font`);
    registered.add(family);
    return family;
  }
}
