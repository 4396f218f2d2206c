// An SVG that plays with no script: the pictures lie in a strip, which a CSS animation moves behind a window.
import { readFileSync } from 'node:fs';
import { assetPath } from '../../io/assets.js';
import { TermpipeError } from '../../stream/errors.js';
import { formatSeconds, type Micros } from '../../stream/time.js';
import { MONOSPACE } from '../html-document.js';
import { escapeMarkup } from '../markup.js';
import type { Animation } from './animation.js';
import { subsetFont } from './font-subset.js';
import { FACES, type ImageOptions, isFontFile, Layout } from './layout.js';
import { svgFrame } from './svg-frame.js';
import { SvgRows } from './svg-row.js';

/** How many different rows are remembered, to be used again. */
const MAX_SHARED_ROWS = 20_000;

function fontFaces(characters: readonly Set<string>[], font: string | undefined): string {
  if (font !== undefined && !isFontFile(font)) return '';
  const files = font === undefined ? FACES.map(assetPath) : [font];
  const sets = font === undefined ? characters : [new Set(characters.flatMap((set) => [...set]))];
  let css = '';
  for (const [face, path] of files.entries()) {
    const used = sets[face];
    if (!used?.size) continue;
    const subset = subsetFont(readFileSync(path), used);
    if (!subset) throw new TermpipeError(`${path}: not a TrueType or OpenType font`);
    const look = (face & 1 ? 'font-weight:bold;' : '') + (face & 2 ? 'font-style:italic;' : '');
    css += `@font-face{font-family:termpipe;${look}src:url(data:font/ttf;base64,${subset.toString('base64')})}\n`;
  }
  return css;
}

/** `label` describes the image to those who cannot see it. */
export async function* encodeSvg(
  animation: Animation,
  options: ImageOptions & { readonly label: string },
): AsyncGenerator<string> {
  const { theme, font, loop = true } = options;
  const layout = new Layout(animation.size, options);
  const { width, height, cellWidth, cellHeight } = layout;
  const rows = new SvgRows(layout, theme);
  for (const character of options.window === undefined ? '' : layout.window.title) rows.characters[0]?.add(character);
  // A spare row between pictures keeps rounding from showing the edge of the next.
  const pitch = (animation.size.rows + 1) * cellHeight;
  const family = font === undefined || isFontFile(font) ? 'termpipe' : `'${font.replace(/[^\p{L}\p{N} _.-]/gu, '')}'`;
  yield `<svg xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink" width="${width}" height="${height}" viewBox="0 0 ${width} ${height}" role="img" xml:space="preserve" font-family="${family}, ${MONOSPACE}" font-size="${layout.fontSize}">
<title>${escapeMarkup(options.label)}</title>
${svgFrame(layout, options)}<svg x="${layout.left}" y="${layout.top}" width="${animation.size.cols * cellWidth}" height="${animation.size.rows * cellHeight}" fill="${theme.foreground}"><g id="film">\n`;

  const shared = new Map<string, string>();
  const starts: Micros[] = [];
  let made = 0;
  for await (const { picture, start } of animation.pictures) {
    let definitions = '';
    let uses = '';
    for (const [row, { key, runs }] of picture.rows.entries()) {
      if (runs.length === 0) continue;
      if (shared.size >= MAX_SHARED_ROWS) shared.clear();
      let id = shared.get(key);
      if (id === undefined) {
        id = `r${(made++).toString(36)}`;
        shared.set(key, id);
        definitions += `<g id="${id}">${rows.draw(runs)}</g>`;
      }
      uses += `<use xlink:href="#${id}" y="${row * cellHeight}"/>`;
    }
    yield `${definitions && `<defs>${definitions}</defs>`}<g transform="translate(0 ${starts.length * pitch})">${uses}</g>\n`;
    starts.push(start);
  }

  const show = (picture: number): string => `transform:translateY(${-picture * pitch}px)`;
  const steps = starts.map(
    (start, picture) => `${Number(((100 * start) / animation.length).toFixed(5))}%{${show(picture)}}`,
  );
  // A viewer that does not animate shows the last picture.
  const keyframes = `#film{${show(starts.length - 1)};animation:film ${formatSeconds(animation.length)}s step-end ${loop ? 'infinite' : '1'}}
@keyframes film{${steps.join('')}}
@media (prefers-reduced-motion:reduce){#film{animation:none}}\n`;
  yield `</g></svg>\n<style>\ntext{white-space:pre;font-variant-ligatures:none}path{shape-rendering:crispEdges}.s{shape-rendering:auto}.b{font-weight:bold}.i{font-style:italic}
${starts.length > 1 ? keyframes : ''}${fontFaces(rows.characters, font)}</style>\n</svg>\n`;
}
