// Tells `TerminalModes` of settings, many of which the emulator ignores or keeps to itself.
import type { Terminal } from '@xterm/headless';
import { CSI, ESC } from '../escapes.js';
import { type ColourListener, RESTORED_MODES, type TerminalModes } from '../terminal-modes.js';
import { beforeCsi, beforeEscape, beforeReset } from './hooks.js';
import type { Core, Params } from './internals.js';

const KEYPAD = 66;
const PALETTE = 4;
const PALETTE_INDEXES = Array.from({ length: 256 }, (_, index) => index);
const FIRST_NAMED_COLOUR = 10;
const NAMED_COLOURS = ['foreground', 'background', 'cursor'] as const;
const SAVE_TITLE = 22;
const RESTORE_TITLE = 23;

export function watchModes(terminal: Terminal, core: Core, modes: TerminalModes): void {
  const setKeypad = (on: boolean): void => modes.set('keypad', on ? `${ESC}=` : `${ESC}>`);
  for (const final of 'hl') {
    const setModes = ({ params, length }: Params): void => {
      for (let at = 0; at < length; at++) {
        const mode = params[at] ?? 0;
        if (mode === KEYPAD) setKeypad(final === 'h');
        else if (RESTORED_MODES.has(mode)) modes.setMode(mode, final === 'h');
      }
    };
    beforeCsi(core, final, setModes, { prefix: '?' });
  }
  for (const final of '=>') beforeEscape(core, { final }, () => setKeypad(final === '='));
  beforeEscape(core, { final: 'H' }, () => modes.touch('tabs'));
  beforeCsi(core, 'g', () => modes.touch('tabs'));
  beforeCsi(core, 'q', ({ params }) => modes.set('cursor', `${CSI}${params[0] ?? 0} q`), { intermediates: ' ' });
  const setOtherKeys = ({ params, length }: Params): void => {
    if (params[0] === 4) modes.set('otherKeys', `${CSI}>4;${length > 1 ? (params[1] ?? 0) : 0}m`);
  };
  beforeCsi(core, 'm', setOtherKeys, { prefix: '>' });
  beforeCsi(core, 't', ({ params }) => {
    if (params[0] === SAVE_TITLE) modes.saveTitle();
    if (params[0] === RESTORE_TITLE) modes.restoreTitle();
  });
  terminal.onTitleChange((title) => modes.setTitle(title));
  beforeReset(core, (full) => {
    modes.reset(full);
    // The emulator forgets these two.
    core.coreService.isCursorHidden = false;
    if (full) terminal.options.convertEol = false;
  });
  onColourSequences(terminal, (code, index, colour) => modes.setColour(code, index, colour));
}

export function watchColours(terminal: Terminal, core: Core, listener: ColourListener): void {
  onColourSequences(terminal, (code, index, colour) => {
    const named = NAMED_COLOURS[code - FIRST_NAMED_COLOUR];
    if (named) listener(named, colour);
    else for (const slot of index === undefined ? PALETTE_INDEXES : [Number(index)]) listener(slot, colour);
  });
  beforeReset(core, (full) => {
    if (full) for (const slot of [...NAMED_COLOURS, ...PALETTE_INDEXES]) listener(slot, undefined);
  });
}

/** OSC 4 sets palette entries, 10 to 12 the text, background and cursor colours; 100 more resets each. */
function onColourSequences({ parser }: Terminal, setColour: TerminalModes['setColour']): void {
  const set = (code: number, index: string | undefined, colour: string | undefined): void => {
    if (colour !== '?' && (index === undefined || /^(1?\d?\d|2[0-5]\d)$/.test(index))) setColour(code, index, colour);
  };
  const on = (code: number, action: (fields: string[]) => void): void => {
    parser.registerOscHandler(code, (data) => {
      action(data.split(';', 512));
      return false;
    });
  };
  on(PALETTE, (fields) => {
    for (let at = 1; at < fields.length; at += 2) set(PALETTE, fields[at - 1] ?? '', fields[at]);
  });
  on(PALETTE + 100, (fields) => {
    if (fields[0] === '') set(PALETTE, undefined, undefined);
    for (const index of fields) set(PALETTE, index, undefined);
  });
  for (const code of [10, 11, 12]) {
    on(code, (fields) => fields.slice(0, 13 - code).forEach((colour, at) => set(code + at, undefined, colour)));
    on(code + 100, () => set(code, undefined, undefined));
  }
}
