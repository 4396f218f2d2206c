// The ways to change what the emulator does. emulator.ts gives the order in which they are used.
import type { Core, Params, SequenceId } from './internals.js';

/**
 * Replaces a method of the emulator with what `replacement` makes of the usual one. If a new version had renamed the
 * method, a plain assignment would succeed and do nothing.
 */
export function replaceMethod<Owner extends object, Name extends keyof Owner & string>(
  owner: Owner,
  name: Name,
  replacement: (usual: Owner[Name]) => Owner[Name],
): void {
  const usual = owner[name];
  if (typeof usual !== 'function') {
    throw new Error(`@xterm/headless has no method ${name}; install the version that package.json names`);
  }
  owner[name] = replacement(usual.bind(owner) as Owner[Name]);
}

/** Runs `action` before the emulator's own handling of each of the CSI sequences. */
export function beforeCsi(
  core: Core,
  finals: string,
  action: (params: Params) => void,
  id: Partial<SequenceId> = {},
): void {
  for (const final of finals) {
    core._inputHandler._parser.registerCsiHandler({ ...id, final }, (params) => {
      action(params);
      return false;
    });
  }
}

/** Runs `action` instead of the emulator's own handling. It gets the first parameter, or 1 if that is missing or 0. */
export function replaceCsi(core: Core, finals: string, action: (count: number) => void): void {
  for (const final of finals) {
    core._inputHandler._parser.registerCsiHandler({ final }, ({ params }) => {
      action(Math.max(1, params[0] ?? 1));
      return true;
    });
  }
}

export function beforeEscape(core: Core, id: SequenceId, action: () => void): void {
  core._inputHandler._parser.registerEscHandler(id, () => {
    action();
    return false;
  });
}

export const FULL_RESET: SequenceId = { final: 'c' };

/** Runs `action` before a full reset (RIS) or a soft one (DECSTR). */
export function beforeReset(core: Core, action: (full: boolean) => void): void {
  beforeEscape(core, FULL_RESET, () => action(true));
  beforeCsi(core, 'p', () => action(false), { intermediates: '!' });
}
