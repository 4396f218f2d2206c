import { beforeCsi, beforeEscape, type Core, FULL_RESET } from './internals.js';

/** Told of text on the visible screen just before it goes. */
export interface Departures {
  /** The line at `row` scrolls off the top of the screen or of a scrolling region. */
  scrolling?(row: number): unknown;
  /** The scrolling region has just moved up by one line, for a line feed or a wrap. */
  scrolled?(): void;
  /** Text has just moved sideways, or between left and right margins. */
  shifted?(): void;
  /** A smaller window has pushed the line at `row` off the top of the normal screen, visible or not. */
  squeezed?(row: number): unknown;
  /** The whole screen is about to be erased. */
  clearing?(): void;
  /** The other screen is about to be shown. */
  switching?(): void;
  /** Both screens are about to be reset. */
  resetting?(): void;
  /** A terminal would now forget its history. */
  forgetting?(): void;
}

const ERASE_BELOW = 0;
const ERASE_ALL = 2;
const ERASE_HISTORY = 3;

export function watchDepartures(core: Core, listener: Departures): void {
  const service = core._bufferService;
  const leave = (count = 1): void => {
    const { scrollTop, scrollBottom } = service.buffer;
    const end = Math.min(scrollTop + Math.max(1, count), scrollBottom + 1);
    for (let row = scrollTop; row < end; row++) listener.scrolling?.(row);
  };

  const scroll = service.scroll.bind(service);
  service.scroll = (erase, wrapped) => {
    leave();
    scroll(erase, wrapped);
    listener.scrolled?.();
  };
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
