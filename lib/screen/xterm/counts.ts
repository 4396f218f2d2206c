import { beforeCsi } from './hooks.js';
import type { Core } from './internals.js';

/** xterm reads no larger parameter. */
const MAX_REPEAT = 65535;

/** The emulator loops over these counts, so that a huge one would hang it. None does more past the screen's size. */
export function clampCounts(core: Core, keepsLines: boolean): void {
  const clamp = (finals: string, limit: () => number): void => {
    beforeCsi(core, finals, ({ params }) => {
      params[0] = Math.min(params[0] ?? 0, limit());
    });
  };
  clamp('STLM', () => core._bufferService.rows);
  clamp('IZ@PX', () => core._bufferService.cols);
  // With more parameters, this is not a scroll but a request for mouse tracking.
  core._inputHandler._parser.registerCsiHandler({ final: 'T' }, ({ length }) => length > 1);
  beforeCsi(core, 'b', ({ params }) => {
    const { cols, rows } = core._bufferService;
    const count = Math.min(params[0] ?? 0, MAX_REPEAT);
    // Unless the lines that scroll off are wanted, whole rows beyond a screenful change nothing.
    const period = cols * Math.floor(cols / 2);
    params[0] =
      keepsLines || count <= cols * rows ? count : cols * rows + ((count - cols * rows) % (cols % 2 ? period : cols));
  });
}
