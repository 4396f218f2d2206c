// A recording as frames at an even rate, each in two layers, for putting together in another program.
import type { Recording } from '../../stream/recording.js';
import { type Micros, SECOND } from '../../stream/time.js';
import type { Animation } from './animation.js';
import { Raster } from './raster.js';
import { animationFor, type ImageRequest, looksOf } from './render.js';

/** Two PNGs of the cells alone. The cursor's is transparent elsewhere. */
export interface Layers {
  readonly text: Buffer;
  readonly cursor: Buffer;
}

const NO_FRAME = { padding: 0, margin: 0, radius: 0, size: undefined, window: false, plainBar: undefined };

/** Gives a function that draws the picture of a later time, and tells whether that changed any pixel. */
function follow({ pictures }: Animation, raster: Raster): (time: Micros) => Promise<boolean> {
  const rest = (async function* () {
    yield* pictures;
  })();
  let shownUntil = 0;
  return async (time) => {
    while (shownUntil <= time) {
      const { value } = await rest.next();
      shownUntil = value?.end ?? Infinity;
      if (value && shownUntil > time) return raster.draw(value.picture) !== undefined;
    }
    return false;
  };
}

/** `open` gives the recording anew. */
export async function* renderLayers(
  open: () => Recording,
  given: ImageRequest & { fps: number },
): AsyncGenerator<Layers> {
  const request = { ...given, ...NO_FRAME };
  const looks = looksOf(request, open().header);
  const animation = await animationFor(open(), request);
  const whole = await Raster.open(animation.size, looks);
  const bare = await Raster.open(animation.size, looks);
  const drawWhole = follow(animation, whole);
  const drawBare = follow(await animationFor(open(), { ...request, cursor: false, warn: undefined }), bare);
  let text: Buffer | undefined;
  let cursor: Buffer | undefined;
  for (let frame = 0; frame === 0 || ((frame + 0.5) * SECOND) / request.fps < animation.length; frame++) {
    const time = Math.min(((frame + 0.5) * SECOND) / request.fps, animation.length - 1);
    const textChanged = await drawBare(time);
    const changed = (await drawWhole(time)) || textChanged;
    if (textChanged || !text) text = await bare.png();
    if (changed || !cursor)
      cursor = await whole.png(whole.pixels.map((pixel, at) => (pixel === bare.pixels[at] ? 0 : pixel)));
    yield { text, cursor };
  }
  whole.reportMissing();
}
