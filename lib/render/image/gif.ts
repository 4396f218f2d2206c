// A GIF, frame by frame. After the first, a frame is only the region that changed, and transparent where it did not.
import { MILLISECOND } from '../../stream/time.js';
import type { Animation } from './animation.js';
import { GifChanges } from './gif-changes.js';
import type { GifFrame } from './gif-frame.js';
import { encodeFrames } from './gif-threads.js';
import type { ImageOptions } from './layout.js';
import { Raster } from './raster.js';

/** Delays are hundredths of a second. Browsers stretch one below 2 to 10. */
const TICK = 10 * MILLISECOND;
const MIN_TICKS = 2;
const MAX_TICKS = 0xffff;

const ONE_PIXEL = { x: 0, y: 0, width: 1, height: 1 };
const TRAILER = Uint8Array.of(0x3b);

export async function* encodeGif(animation: Animation, options: ImageOptions): AsyncGenerator<Uint8Array> {
  const raster = await Raster.open(animation.size, { ...options, forGif: true });
  const whole = { x: 0, y: 0, width: raster.layout.width, height: raster.layout.height };
  const changes = new GifChanges(raster);
  const loop = options.loop !== false;

  async function* frames(): AsyncGenerator<GifFrame> {
    let written = 0;
    for await (const { picture, end } of animation.pictures) {
      // Counted from the start, so that rounding is carried forward. A picture too short to show gives way to the next.
      const until = Math.round(end / TICK);
      if (until - written < MIN_TICKS && end < animation.length) continue;
      let region = raster.draw(picture) ?? ONE_PIXEL;
      if (written === 0) region = whole;
      let patches = written === 0 ? [whole] : raster.patches;
      do {
        const ticks = Math.max(MIN_TICKS, Math.min(until - written, MAX_TICKS));
        yield { region, content: changes.take(region, patches), ticks, first: written === 0, loop };
        region = ONE_PIXEL;
        patches = [];
        written += ticks;
      } while (written < until);
    }
  }

  yield* encodeFrames(frames(), { onEncoded: ({ content }) => changes.release(content), warn: options.warn });
  raster.reportMissing();
  yield TRAILER;
}
