import type { ChangedRows } from '../changed-rows.js';
import { beforeCsi, beforeEscape, FULL_RESET, replaceMethod } from './hooks.js';
import type { Core } from './internals.js';

/** Marks the rows that printing and editing touch. */
export function watchChanges(core: Core, changes: ChangedRows): void {
  const atCursor = (): void => changes.mark(core._bufferService.buffer.y);
  replaceMethod(core._inputHandler, 'print', (print) => (codes, start, end) => {
    atCursor();
    print(codes, start, end);
    atCursor();
  });
  beforeCsi(core, 'KPX@', atCursor);
  beforeCsi(core, 'JLMST', () => changes.markAll());
  beforeCsi(core, 'JK', () => changes.markAll(), { prefix: '?' });
  for (const id of [FULL_RESET, { final: 'M' }, { intermediates: '#', final: '8' }]) {
    beforeEscape(core, id, () => changes.markAll());
  }
}
