// Draws as pixels what lies around the cells.
import type * as Skia from '@napi-rs/canvas';
import { TermpipeError } from '../../stream/errors.js';
import type { Stretch } from './font-stack.js';
import type { ImageOptions, Layout } from './layout.js';
import type { FillImage } from './margin-fill.js';

type FrameOptions = ImageOptions & { readonly forGif?: boolean };

function decode(skia: typeof Skia, { path, bytes }: FillImage): Skia.Image {
  const image = new skia.Image();
  // The error is the one below.
  image.onerror = () => undefined;
  image.src = bytes;
  if (image.width === 0) throw new TermpipeError(`${path}: the image is damaged`);
  return image;
}

function drawBackdrop(skia: typeof Skia, pen: Skia.SKRSContext2D, layout: Layout, options: FrameOptions): void {
  const { width, height, box, shadow } = layout;
  // A GIF has nothing between opaque and transparent, so its shadow needs something to fall on.
  const fill = options.marginFill ?? (options.forGif && shadow ? 'white' : undefined);
  if (typeof fill === 'string') {
    pen.fillStyle = fill;
    pen.fillRect(0, 0, width, height);
  } else if (fill) {
    const image = decode(skia, fill);
    const scale = Math.max(width / image.width, height / image.height);
    const covered = { width: image.width * scale, height: image.height * scale };
    pen.drawImage(image, (width - covered.width) / 2, (height - covered.height) / 2, covered.width, covered.height);
  }
  if (!shadow) return;
  pen.save();
  pen.filter = `blur(${shadow.blur}px)`;
  pen.fillStyle = `rgba(0,0,0,${shadow.opacity})`;
  pen.roundRect(box.x, box.y + shadow.drop, box.width, box.height, layout.radius);
  pen.fill();
  pen.restore();
}

/** A GIF's window is square unless something sets it off from the page. */
const radiusOf = ({ radius, box }: Layout, options: FrameOptions): number =>
  options.forGif && options.radius === undefined && options.marginFill === undefined && box.x === 0 ? 0 : radius;

function drawTitle(pen: Skia.SKRSContext2D, { box, bar, window }: Layout, title: readonly Stretch[]): void {
  const parts = title.map(({ text, families }) => {
    pen.font = `${window.fontSize}px ${families}`;
    return { text, font: pen.font, width: pen.measureText(text).width };
  });
  let x = box.x + (box.width - parts.reduce((sum, { width }) => sum + width, 0)) / 2;
  pen.fillStyle = window.colour;
  for (const { text, font, width } of parts) {
    pen.font = font;
    pen.fillText(text, x, box.y + bar * 0.66);
    x += width;
  }
}

export function drawFrame(
  skia: typeof Skia,
  layout: Layout,
  options: FrameOptions,
  title: readonly Stretch[],
): Int32Array {
  const { width, height, box, bar, window } = layout;
  const pen = skia.createCanvas(width, height).getContext('2d');
  drawBackdrop(skia, pen, layout, options);
  pen.beginPath();
  pen.roundRect(box.x, box.y, box.width, box.height, radiusOf(layout, options));
  pen.clip();
  pen.fillStyle = options.theme.background;
  pen.fillRect(box.x, box.y, box.width, box.height);
  pen.fillStyle = window.fill;
  pen.fillRect(box.x, box.y, box.width, bar);
  for (const button of bar > 0 ? window.buttons : []) {
    pen.fillStyle = button.colour;
    pen.beginPath();
    pen.arc(button.x, box.y + bar / 2, button.radius, 0, 2 * Math.PI);
    pen.fill();
  }
  drawTitle(pen, layout, title);
  const pixels = new Int32Array(pen.getImageData(0, 0, width, height).data.slice().buffer);
  // The sign is the highest bit of alpha.
  return options.forGif && box.x + radiusOf(layout, options) > 0
    ? pixels.map((pixel) => (pixel < 0 ? pixel | 0xff000000 : 0))
    : pixels;
}

/** The offsets of the pixels that the round corners take from the cells, and that must stay as the frame has them. */
export function cutCorners(layout: Layout, options: FrameOptions): number[] {
  const { box, left, top } = layout;
  const radius = radiusOf(layout, options);
  const offsets: number[] = [];
  // The cells are no nearer to the right and the bottom edge than to the left one, or than to the bar.
  const across = left - box.x;
  const down = top - box.y - layout.bar;
  for (let y = down; y < radius; y++) {
    for (let x = across; Math.hypot(radius - x - 0.5, radius - y - 0.5) > radius - 0.5 && x < radius; x++) {
      for (const row of [box.y + y, box.y + box.height - 1 - y])
        offsets.push(row * layout.width + box.x + x, row * layout.width + box.x + box.width - 1 - x);
    }
  }
  return offsets;
}
