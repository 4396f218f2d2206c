// Draws as pixels what lies around the cells.
import type * as Skia from '@napi-rs/canvas';
import type { ImageOptions, Layout } from './layout.js';

/** `family` is the font of the title. */
export function drawFrame(
  skia: typeof Skia,
  layout: Layout,
  options: ImageOptions & { readonly forGif?: boolean },
  family: string,
): Int32Array {
  const { width, height, radius, bar, window } = layout;
  const pen = skia.createCanvas(width, height).getContext('2d');
  pen.roundRect(0, 0, width, height, options.forGif ? 0 : radius);
  pen.clip();
  pen.fillStyle = options.theme.background;
  pen.fillRect(0, 0, width, height);
  pen.fillStyle = window.fill;
  pen.fillRect(0, 0, width, bar);
  for (const button of bar > 0 ? window.buttons : []) {
    pen.fillStyle = button.colour;
    pen.beginPath();
    pen.arc(button.x, bar / 2, button.radius, 0, 2 * Math.PI);
    pen.fill();
  }
  Object.assign(pen, {
    fillStyle: window.colour,
    font: `${window.fontSize}px ${family}`,
    textAlign: 'center',
  });
  if (window.title !== '') pen.fillText(window.title, width / 2, bar * 0.66);
  return new Int32Array(pen.getImageData(0, 0, width, height).data.slice().buffer);
}
