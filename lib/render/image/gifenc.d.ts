declare module 'gifenc' {
  type Palette = [red: number, green: number, blue: number][];

  export function quantize(rgba: Uint8Array, count: number): Palette;
  export function applyPalette(rgba: Uint8Array, palette: Palette): Uint8Array;
}
