import type { Micros } from '../../stream/time.js';
import { replaceMethod } from './hooks.js';
import type { Core } from './internals.js';

/** Notes on each row when it was last printed to. */
export function watchTimes({ _inputHandler: handler, _bufferService: service }: Core, now: () => Micros): void {
  const stamp = (): void => {
    service.buffer.lines.get(service.buffer.y).printedAt = now();
  };
  replaceMethod(service, 'scroll', (scroll) => (erase, wrapped) => {
    scroll(erase, wrapped);
    stamp();
  });
  replaceMethod(handler, 'print', (print) => (codes, start, end) => {
    stamp();
    print(codes, start, end);
    stamp();
  });
}
