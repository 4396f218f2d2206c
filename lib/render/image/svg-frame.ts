// Draws as SVG what lies around the cells.
import { escapeMarkup } from '../markup.js';
import type { ImageOptions, Layout } from './layout.js';

function backdrop({ width, height }: Layout, { marginFill }: ImageOptions): string {
  if (marginFill === undefined) return '';
  const sides = `width="${width}" height="${height}"`;
  if (typeof marginFill === 'string') return `<rect ${sides} fill="${marginFill}"/>\n`;
  const address = `data:${marginFill.mediaType};base64,${marginFill.bytes.toString('base64')}`;
  return `<image ${sides} preserveAspectRatio="xMidYMid slice" xlink:href="${address}"/>\n`;
}

/** The terminal's outline, as a `rect` with these attributes. */
const outline = ({ box, radius }: Layout, attributes = ''): string =>
  `<rect x="${box.x}" y="${box.y}" width="${box.width}" height="${box.height}" rx="${radius}" ${attributes}/>`;

function shadowOf(layout: Layout): string {
  const { shadow, width, height } = layout;
  if (!shadow) return '';
  const filter = `<filter id="shadow" filterUnits="userSpaceOnUse" x="0" y="0" width="${width}" height="${height}"><feGaussianBlur stdDeviation="${shadow.blur.toFixed(2)}"/><feOffset dy="${shadow.drop.toFixed(2)}"/></filter>`;
  return `${filter}${outline(layout, `opacity="${shadow.opacity}" filter="url(#shadow)"`)}\n`;
}

function titleBar(layout: Layout): string {
  const { box, bar } = layout;
  const { fill, buttons, title, colour, fontSize } = layout.window;
  return [
    `<rect x="${box.x}" y="${box.y}" width="${box.width}" height="${bar}" fill="${fill}"/>`,
    ...buttons.map(
      (button) => `<circle cx="${button.x}" cy="${box.y + bar / 2}" r="${button.radius}" fill="${button.colour}"/>`,
    ),
    `<text x="${box.x + box.width / 2}" y="${box.y + bar * 0.66}" text-anchor="middle" font-size="${fontSize}" fill="${colour}">${escapeMarkup(title)}</text>`,
  ].join('');
}

/** The attribute that keeps what is drawn after the frame within the terminal's corners. */
export const WITHIN_FRAME = 'clip-path="url(#terminal)"';

export function svgFrame(layout: Layout, options: ImageOptions): string {
  return [
    backdrop(layout, options),
    shadowOf(layout),
    `${outline(layout, `fill="${options.theme.background}"`)}<clipPath id="terminal">${outline(layout)}</clipPath>\n`,
    layout.bar > 0 ? `<g ${WITHIN_FRAME}>${titleBar(layout)}</g>\n` : '',
  ].join('');
}
