// The emulator's table of widths, without the emulator.
import type { IUnicodeVersionProvider } from '@xterm/headless';
import { loadUnicode11 } from './packages.js';

let table: IUnicodeVersionProvider | undefined;

function loadTable(): void {
  const register = (given: IUnicodeVersionProvider): void => {
    table = given;
  };
  new (loadUnicode11().Unicode11Addon)().activate({ unicode: { register } });
}

export function widthOfCodePoint(code: number): number {
  if (!table) loadTable();
  return table?.wcwidth(code) ?? 1;
}
