// An SVG that plays with no script: the pictures lie in a strip, which a CSS animation moves behind a window.
import { cellsOf } from '../../screen/clusters.js';
import { DEFAULT_COLOUR, PLAIN } from '../../screen/style.js';
import { formatSeconds, type Micros } from '../../stream/time.js';
import { escapeMarkup } from '../markup.js';
import { resolveColour, type Theme } from '../theme.js';
import type { Animation } from './animation.js';
import type { Picture, ThinCursor } from './camera.js';
import { type ImageOptions, Layout } from './layout.js';
import { SvgFonts } from './svg-fonts.js';
import { svgFrame } from './svg-frame.js';
import { SvgRows } from './svg-row.js';
import { shapeCss } from './svg-shapes.js';

/** How many different rows are remembered, to be used again. */
const MAX_SHARED_ROWS = 20_000;

/** CSS that holds from a time on. */
interface Step {
  readonly start: Micros;
  readonly css: string;
}

/** Draws pictures, in which a row that was drawn before is only named. */
class Film {
  /** The ids of each row's body and icons, where it has them. */
  private readonly shared = new Map<string, (string | undefined)[]>();
  private made = 0;

  constructor(
    private readonly rows: SvgRows,
    private readonly cellHeight: number,
  ) {}

  async draw(picture: Picture, paper: string): Promise<{ definitions: string; uses: string }> {
    let definitions = '';
    const define = (elements: string): string | undefined => {
      if (elements === '') return undefined;
      const id = `r${(this.made++).toString(36)}`;
      definitions += `<g id="${id}">${elements}</g>`;
      return id;
    };
    let bodies = '';
    let icons = '';
    for (const [row, { key, runs }] of picture.rows.entries()) {
      if (runs.length === 0) continue;
      if (this.shared.size >= MAX_SHARED_ROWS) this.shared.clear();
      const name = picture.background === undefined ? key : paper + key;
      let ids = this.shared.get(name);
      if (!ids) {
        const drawn = await this.rows.draw(runs, paper);
        ids = [define(drawn.body), define(drawn.icons)];
        this.shared.set(name, ids);
      }
      const use = (id: string | undefined): string =>
        id ? `<use xlink:href="#${id}" y="${row * this.cellHeight}"/>` : '';
      bodies += use(ids[0]);
      icons += use(ids[1]);
    }
    return { definitions, uses: bodies + icons };
  }
}

function drawCursor({ shape, row, column, width, colour }: ThinCursor, layout: Layout, theme: Theme): string {
  const { cellWidth, cellHeight, fontSize } = layout;
  const thickness = Math.max(1, Math.round(fontSize / 8));
  const across = shape === 'bar' ? thickness : width * cellWidth;
  const down = shape === 'bar' ? cellHeight : thickness;
  const fill = resolveColour(colour, theme) ?? theme.foreground;
  return `<rect x="${column * cellWidth}" y="${(row + 1) * cellHeight - down}" width="${across}" height="${down}" fill="${fill}"/>`;
}

/** The terminal below its title bar, which is filled only while the program has changed the background. */
function drawPaper({ box, bar, radius }: Layout): string {
  const upper = bar > 0 ? 0 : radius;
  const corner = (size: number, x: number, y: number): string =>
    size > 0 ? `a${size} ${size} 0 0 1 ${x * size} ${y * size}` : '';
  const top = `M${box.x} ${box.y + bar + upper}${corner(upper, 1, -1)}H${box.x + box.width - upper}${corner(upper, 1, 1)}`;
  const bottom = `V${box.y + box.height - radius}${corner(radius, -1, 1)}H${box.x + radius}${corner(radius, -1, -1)}z`;
  return `<path id="paper" class="s" fill="none" d="${top}${bottom}"/>`;
}

/** A viewer that does not animate shows the last step. */
function animate(id: string, steps: readonly Step[], length: Micros, loop: boolean): string {
  const last = steps.at(-1)?.css ?? '';
  if (steps.length < 2) return `#${id}{${last}}\n`;
  const frames = steps.map(({ start, css }) => `${Number(((100 * start) / length).toFixed(5))}%{${css}}`);
  return `#${id}{${last};animation:${id} ${formatSeconds(length)}s step-end ${loop ? 'infinite' : '1'}}
@keyframes ${id}{${frames.join('')}}
@media (prefers-reduced-motion:reduce){#${id}{animation:none}}\n`;
}

/** `label` describes the image to those who cannot see it. */
export async function* encodeSvg(
  animation: Animation,
  options: ImageOptions & { readonly label: string },
): AsyncGenerator<string> {
  const { theme, loop = true } = options;
  const layout = new Layout(animation.size, options);
  const { width, height, left, top, cellWidth, cellHeight, fontSize } = layout;
  const fonts = await SvgFonts.open(options.font, options.warn);
  const film = new Film(new SvgRows(layout, theme, fonts), cellHeight);
  const title = options.window === undefined ? '' : layout.window.title;
  const titleFonts = cellsOf([{ text: title, style: PLAIN }]).map(({ text }) => fonts.use(text, 0));
  // The window is larger than the cells by this, so that a large glyph at their edge is whole.
  const bleed = Math.ceil(fontSize / 2);
  const view = `width="${animation.size.cols * cellWidth + 2 * bleed}" height="${animation.size.rows * cellHeight + 2 * bleed}"`;
  // Spare room between pictures keeps the edge of the next out of that window.
  const pitch = animation.size.rows * cellHeight + 3 * bleed;
  yield `<svg xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink" width="${width}" height="${height}" viewBox="0 0 ${width} ${height}" role="img" xml:space="preserve" font-family="${fonts.families(titleFonts)}" font-size="${fontSize}">
<title>${escapeMarkup(options.label)}</title>
${svgFrame(layout, options)}${drawPaper(layout)}
<svg x="${left - bleed}" y="${top - bleed}" ${view} fill="${theme.foreground}"><g transform="translate(${bleed} ${bleed})"><g id="film">\n`;

  const places: Step[] = [];
  const papers: Step[] = [];
  for await (const { picture, start } of animation.pictures) {
    const changed = resolveColour(picture.background ?? DEFAULT_COLOUR, theme);
    const { definitions, uses } = await film.draw(picture, changed ?? theme.background);
    const cursor = picture.cursor ? drawCursor(picture.cursor, layout, theme) : '';
    const offset = places.length * pitch;
    yield `${definitions && `<defs>${definitions}</defs>`}<g transform="translate(0 ${offset})">${uses}${cursor}</g>\n`;
    places.push({ start, css: `transform:translateY(${-offset}px)` });
    const css = `fill:${changed ?? 'none'}`;
    if (papers.at(-1)?.css !== css) papers.push({ start, css });
  }

  const motion = animate('film', places, animation.length, loop) + animate('paper', papers, animation.length, loop);
  yield `</g></g></svg>\n<style>\ntext{white-space:pre;font-variant-ligatures:none}${shapeCss(layout)}.b{font-weight:bold}.i{font-style:italic}
${motion}${await fonts.css()}</style>\n</svg>\n`;
}
