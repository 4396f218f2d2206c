// What a program has set that is not on the screen, much of which the emulator ignores or keeps to itself.
import type { Terminal } from '@xterm/headless';
import { CSI, OSC, ST } from '../escapes.js';
import { beforeCsi, beforeEscape, beforeReset, replaceMethod } from './hooks.js';
import type { Charset, Core } from './internals.js';

const MOUSE_MODES = [9, 1000, 1002, 1003];
const MOUSE_ENCODINGS = [1005, 1006, 1015, 1016];

/** DEC private modes that are off in a fresh terminal, and that change only how it looks or what it sends. */
const PASSIVE_MODES = [1, 5, ...MOUSE_MODES, 1004, ...MOUSE_ENCODINGS, 2004, 2026];

const KEYPAD = 66;
const CURSOR_BLINK = 12;
const ALTERNATE_SCROLL = 1007;
const MAX_STRING_LENGTH = 4096;
const MAX_TITLES = 10;

export class Settings {
  title: string | undefined;
  /** Whether the tab stops were ever changed. */
  ownTabs = false;
  private readonly titles: (string | undefined)[] = [];
  private modes: number[] = [];
  private keypad = false;
  /** Settings whose default is the user's choice. Each is left alone until the program changes it. */
  private readonly changed = new Map<string, { now: string; reset: string }>();
  private readonly finals = new WeakMap<object, string>();

  constructor(terminal: Terminal, core: Core) {
    for (const final of 'hl') {
      beforeCsi(
        core,
        final,
        ({ params, length }) => {
          for (let at = 0; at < length; at++) this.setMode(params[at] ?? 0, final === 'h');
        },
        { prefix: '?' },
      );
    }
    for (const final of '=>') beforeEscape(core, { final }, () => (this.keypad = final === '='));
    beforeEscape(core, { final: 'H' }, () => (this.ownTabs = true));
    beforeCsi(core, 'g', () => (this.ownTabs = true));
    beforeCsi(core, 'q', ({ params }) => this.change('cursor', `${CSI}${params[0] ?? 0} q`, `${CSI}0 q`), {
      intermediates: ' ',
    });
    beforeCsi(
      core,
      'm',
      ({ params, length }) => {
        if (params[0] === 4) this.change('keys', `${CSI}>4;${length > 1 ? (params[1] ?? 0) : 0}m`, `${CSI}>4m`);
      },
      { prefix: '>' },
    );
    beforeCsi(core, 't', ({ params }) => {
      if (params[0] === 22 && this.titles.push(this.title) > MAX_TITLES) this.titles.shift();
      if (params[0] === 23 && this.titles.length > 0) this.title = this.titles.pop() ?? (this.title && '');
    });
    terminal.onTitleChange((title) => (this.title = title.slice(0, MAX_STRING_LENGTH)));
    beforeReset(core, (full) => {
      this.reset(full);
      // The emulator forgets these two.
      core.coreService.isCursorHidden = false;
      if (full) terminal.options.convertEol = false;
    });
    this.watchColours(terminal);
    this.watchCharsets(core);
  }

  /** The letter that selects a character set. */
  finalOf(charset: Charset): string {
    return (charset && this.finals.get(charset)) ?? 'B';
  }

  /** Output that gives any terminal these settings. */
  sequences(): string {
    return [
      `${CSI}?${PASSIVE_MODES.join(';')}l`,
      ...this.modes.map((mode) => `${CSI}?${mode}h`),
      this.keypad ? '\x1b=' : '\x1b>',
      ...[...this.changed.values()].map(({ now }) => now),
      this.title === undefined ? '' : `${OSC}2;${this.title}${ST}`,
    ].join('');
  }

  private change(name: string, now: string, reset: string): void {
    // The order matters, as a reset of the whole palette must stay before or after the change of one colour.
    this.changed.delete(name);
    this.changed.set(name, { now: now.length > MAX_STRING_LENGTH ? reset : now, reset });
  }

  private setMode(mode: number, on: boolean): void {
    if (mode === KEYPAD) this.keypad = on;
    if (mode === CURSOR_BLINK || mode === ALTERNATE_SCROLL)
      this.change(`mode ${mode}`, `${CSI}?${mode}${on ? 'h' : 'l'}`, `${CSI}?${mode}l`);
    if (!PASSIVE_MODES.includes(mode)) return;
    const rivals = MOUSE_MODES.includes(mode) ? MOUSE_MODES : [mode];
    this.modes = [...this.modes.filter((other) => !rivals.includes(other)), ...(on ? [mode] : [])];
  }

  private reset(full: boolean): void {
    this.keypad = false;
    this.modes = full ? [] : this.modes.filter((mode) => ![1, 1004, 2004, 2026].includes(mode));
    for (const [name, setting] of this.changed) if (full || name === 'cursor') setting.now = setting.reset;
  }

  /** OSC 4 sets palette entries, 10 to 12 the text, background and cursor colours; 100 more resets each. */
  private watchColours({ parser }: Terminal): void {
    const set = (code: number, index: string, colour: string | undefined): void => {
      if (colour === '?' || (code === 4 && !/^(1?\d?\d|2[0-5]\d)$/.test(index))) return;
      const slot = code === 4 ? `;${index}` : '';
      const reset = `${OSC}${code + 100}${slot}${ST}`;
      this.change(`colour ${code}${slot}`, colour === undefined ? reset : `${OSC}${code}${slot};${colour}${ST}`, reset);
    };
    const on = (code: number, action: (fields: string[]) => void): void => {
      parser.registerOscHandler(code, (data) => {
        action(data.split(';', 512));
        return false;
      });
    };
    on(4, (fields) => fields.forEach((field, at) => at % 2 === 1 && set(4, fields[at - 1] ?? '', field)));
    on(104, (fields) => {
      if (fields[0] === '') this.change('palette', `${OSC}104${ST}`, `${OSC}104${ST}`);
      for (const index of fields) set(4, index, undefined);
    });
    for (const code of [10, 11, 12]) {
      on(code, (fields) => fields.slice(0, 13 - code).forEach((colour, at) => set(code + at, '', colour)));
      on(code + 100, () => set(code, '', undefined));
    }
  }

  private watchCharsets({ _inputHandler: handler, _charsetService: service }: Core): void {
    replaceMethod(handler, 'selectCharset', (select) => (designation) => {
      select(designation);
      for (const charset of service._charsets) {
        if (charset && !this.finals.has(charset)) this.finals.set(charset, designation.slice(1));
      }
      return true;
    });
  }
}
