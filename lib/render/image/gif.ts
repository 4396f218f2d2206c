// A GIF, frame by frame. After the first, a frame is only the region that changed, and transparent where it did not.
import { applyPalette, GIFEncoder, quantize } from 'gifenc';
import { MILLISECOND } from '../../stream/time.js';
import type { Animation } from './animation.js';
import type { ImageOptions } from './layout.js';
import { Raster, type Region } from './raster.js';

/** Delays are hundredths of a second. Browsers stretch one below 2 to 10. */
const TICK = 10 * MILLISECOND;
const MIN_TICKS = 2;
const MAX_TICKS = 0xffff;

const KEEP_FRAME = 1;
const TRAILER = Uint8Array.of(0x3b);

/** The encoder puts every frame at the corner. Its place is this far into a later frame's bytes. */
const POSITION_OFFSET = 9;

const SLOTS = 4096;

interface Indexed {
  readonly indices: Uint8Array;
  /** Entry 0 stands for transparent. */
  readonly palette: number[][];
}

/** Gives each colour an entry of its own, if there is room for all. */
function exactly(pixels: Int32Array, indices: Uint8Array): Indexed | undefined {
  const palette = [[0, 0, 0]];
  const colours = new Int32Array(SLOTS);
  const entries = new Uint8Array(SLOTS);
  for (let at = 0, previous = 0, index = 0; at < pixels.length; indices[at++] = index) {
    const pixel = pixels[at] ?? 0;
    if (pixel === previous) continue;
    previous = pixel;
    let slot = Math.imul(pixel, 0x9e3779b1) >>> 20;
    while (colours[slot] !== pixel && colours[slot] !== 0) slot = (slot + 1) % SLOTS;
    if (colours[slot] !== pixel) {
      if (palette.length === 256) return undefined;
      colours[slot] = pixel;
      entries[slot] = palette.push([pixel & 0xff, (pixel >> 8) & 0xff, (pixel >> 16) & 0xff]) - 1;
    }
    index = pixel === 0 ? 0 : (entries[slot] ?? 0);
  }
  return { indices, palette };
}

/** The background stays exact, or each redrawn cell would show as a patch. */
function approximately(pixels: Int32Array, background: number): Indexed {
  const rgba = new Uint8Array(pixels.slice().buffer);
  const colours = quantize(rgba, 254);
  const indices = applyPalette(rgba, colours).map((index, at) =>
    pixels[at] === 0 ? 0 : pixels[at] === background ? 1 : index + 2,
  );
  return { indices, palette: [[0, 0, 0], [...new Uint8Array(Int32Array.of(background).buffer, 0, 3)], ...colours] };
}

export async function* encodeGif(animation: Animation, options: ImageOptions): AsyncGenerator<Uint8Array> {
  const raster = await Raster.open(animation.size, { ...options, forGif: true });
  const { width: stride, height } = raster.layout;
  const changes = raster.pixels.slice();
  const room = { pixels: new Int32Array(changes.length), indices: new Uint8Array(changes.length) };
  const encoder = GIFEncoder({ auto: false });
  let written = 0;

  const encode = (region: Region, ticks: number): Buffer => {
    const first = written === 0;
    const pixels = room.pixels.subarray(0, region.width * region.height);
    for (let row = 0; row < region.height; row++) {
      const line = changes.subarray(
        (region.y + row) * stride + region.x,
        (region.y + row) * stride + region.x + region.width,
      );
      pixels.set(line, row * region.width);
      line.fill(0);
    }
    const { indices, palette } =
      exactly(pixels, room.indices.subarray(0, pixels.length)) ?? approximately(pixels, raster.background);
    encoder.reset();
    if (first) encoder.writeHeader();
    encoder.writeFrame(indices, region.width, region.height, {
      ...{ first, palette, transparent: !first || pixels.includes(0), transparentIndex: 0, dispose: KEEP_FRAME },
      delay: (ticks * TICK) / MILLISECOND,
      repeat: options.loop === false ? -1 : 0,
      colorDepth: Math.max(2, Math.ceil(Math.log2(palette.length))),
    });
    written += ticks;
    const bytes = Buffer.from(encoder.bytesView());
    if (!first) bytes.writeUInt32LE(region.x + region.y * 0x10000, POSITION_OFFSET);
    return bytes;
  };

  for await (const { picture, end } of animation.pictures) {
    // Counted from the start, so that rounding is carried forward. A picture too short to show gives way to the next.
    let ticks = Math.round(end / TICK) - written;
    if (ticks < MIN_TICKS && end < animation.length) continue;
    let region = raster.draw(picture, changes);
    if (written === 0) region = { x: 0, y: 0, width: stride, height };
    do {
      const part = Math.max(MIN_TICKS, Math.min(ticks, MAX_TICKS));
      yield encode(region ?? { x: 0, y: 0, width: 1, height: 1 }, part);
      region = undefined;
      ticks = ticks - part;
    } while (ticks > 0);
  }
  raster.reportMissing();
  yield TRAILER;
}
