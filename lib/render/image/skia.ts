// Loads the rasteriser.
import type * as Skia from '@napi-rs/canvas';
import { TermpipeError } from '../../stream/errors.js';

export async function loadSkia(): Promise<typeof Skia> {
  try {
    return await import('@napi-rs/canvas');
  } catch (cause) {
    throw new TermpipeError(
      "drawing pixels needs the optional package @napi-rs/canvas; run 'npm install --include=optional @napi-rs/canvas' where termpipe is installed",
      { cause },
    );
  }
}
