// The emulator's table of widths, without the emulator.
import unicode11 from '@xterm/addon-unicode11';
import type { IUnicodeVersionProvider } from '@xterm/headless';

let table: IUnicodeVersionProvider | undefined;

function loadTable(): void {
  const register = (given: IUnicodeVersionProvider): void => {
    table = given;
  };
  new unicode11.Unicode11Addon().activate({ unicode: { register } });
}

export function widthOfCodePoint(code: number): number {
  if (!table) loadTable();
  return table?.wcwidth(code) ?? 1;
}
