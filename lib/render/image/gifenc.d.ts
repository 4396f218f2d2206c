declare module 'gifenc' {
  type Palette = number[][];

  interface FrameOptions {
    palette: Palette;
    first: boolean;
    /** In milliseconds. */
    delay: number;
    repeat: number;
    transparent: boolean;
    transparentIndex: number;
    colorDepth: number;
    dispose: number;
  }

  interface Encoder {
    reset(): void;
    writeHeader(): void;
    writeFrame(indices: Uint8Array, width: number, height: number, options: FrameOptions): void;
    bytesView(): Uint8Array;
  }

  export function GIFEncoder(options: { auto: boolean }): Encoder;
  export function quantize(rgba: Uint8Array, count: number): Palette;
  export function applyPalette(rgba: Uint8Array, palette: Palette): Uint8Array;
}
