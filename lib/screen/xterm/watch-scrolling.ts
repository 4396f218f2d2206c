// Tells a listener of text that is about to scroll off or be erased.
import type { ScreenListener } from '../listener.js';
import { beforeCsi, beforeEscape, FULL_RESET, replaceMethod } from './hooks.js';
import type { Core } from './internals.js';

const ERASE_BELOW = 0;
const ERASE_ALL = 2;
const ERASE_HISTORY = 3;

export function watchScrolling(core: Core, listener: ScreenListener): void {
  const service = core._bufferService;
  const leave = (count = 1): void => {
    const { scrollTop, scrollBottom } = service.buffer;
    const end = Math.min(scrollTop + Math.max(1, count), scrollBottom + 1);
    for (let row = scrollTop; row < end; row++) listener.scrolling?.(row);
  };

  replaceMethod(service, 'scroll', (scroll) => (erase, wrapped) => {
    leave();
    scroll(erase, wrapped);
    listener.scrolled?.(service.buffer.y);
  });
  beforeCsi(core, 'S', ({ params }) => leave(params[0]));
  beforeCsi(core, 'M', ({ params }) => {
    if (service.buffer.y === 0 && service.buffer.scrollTop === 0) leave(params[0]);
  });

  // Many terminal types clear with "home, erase below". A prompt or spinner on the top row also erases below from
  // there, but gets there by relative moves.
  let sentHome = false;
  beforeCsi(core, 'Hf', ({ params, length }) => {
    sentHome = (params[0] ?? 0) <= 1 && (length < 2 || (params[1] ?? 0) <= 1);
  });
  beforeCsi(core, 'J', ({ params }) => {
    if (params[0] === ERASE_HISTORY) listener.forgetting?.();
    const fromHome = params[0] === ERASE_BELOW && sentHome && service.buffer.x === 0 && service.buffer.y === 0;
    if (!fromHome && params[0] !== ERASE_ALL) return;
    listener.clearing?.();
    sentHome = false;
  });
  beforeEscape(core, FULL_RESET, () => {
    listener.resetting?.();
    listener.forgetting?.();
  });
}
