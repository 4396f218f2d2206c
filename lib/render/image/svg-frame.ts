// Draws as SVG what lies around the cells.
import { escapeMarkup } from '../markup.js';
import type { ImageOptions, Layout } from './layout.js';

export function svgFrame(layout: Layout, { theme, window }: ImageOptions): string {
  const { width, height, radius, bar } = layout;
  const back = `<rect width="${width}" height="${height}" rx="${radius}" fill="${theme.background}"/>\n`;
  if (window === undefined) return back;
  const { fill, buttons, title, colour, fontSize } = layout.window;
  return [
    `${back}<path class="s" d="M0 ${bar}V${radius}Q0 0 ${radius} 0H${width - radius}Q${width} 0 ${width} ${radius}V${bar}z" fill="${fill}"/>`,
    ...buttons.map(
      (button) => `<circle cx="${button.x}" cy="${bar / 2}" r="${button.radius}" fill="${button.colour}"/>`,
    ),
    `<text x="${width / 2}" y="${bar * 0.66}" text-anchor="middle" font-size="${fontSize}" fill="${colour}">${escapeMarkup(title)}</text>\n`,
  ].join('');
}
