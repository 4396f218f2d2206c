// What a program has set on a terminal that is not on its screen. This file must not load the emulator: the recorder uses it.
import { CSI, ESC, OSC, ST } from './escapes.js';

/** DEC private modes that are on in a fresh terminal: wrapping, key repeat and the cursor. */
const ON_BY_DEFAULT = [7, 8, 25];
const SHOW_CURSOR = 25;
const BRACKETED_PASTE = 2004;
const ALTERNATE_SAVING = 1049;
const ALTERNATE_SCREENS = [47, 1047, ALTERNATE_SAVING];
const MOUSE_MODES = [9, 1000, 1002, 1003];
const MOUSE_ENCODINGS = [1005, 1006, 1015, 1016];

/** Modes that are off in a fresh terminal, and that change only how it looks or what it sends. */
const PASSIVE_MODES = [1, 5, ...MOUSE_MODES, 1004, ...MOUSE_ENCODINGS, 2004, 2026];

/** Modes whose default is the user's choice: a blinking cursor, and the wheel as arrow keys. */
const USERS_MODES = [12, 1007];

/** The modes that `restore` gives. The others affect drawing, and a repaint reads them from the emulator. */
export const RESTORED_MODES: ReadonlySet<number> = new Set([...PASSIVE_MODES, ...USERS_MODES]);

/** Modes whose reset would clear the screen, move the cursor or undo the user's own choice. */
const NEVER_UNDONE = [2, 3, 12, 1034, 1036, 1048];

/** What a soft reset (DECSTR) covers. */
const SOFT_RESET: readonly (number | string)[] = [1, 1004, 2004, 2026, 'keypad', 'cursor'];

const MAX_MODE = 9999;
const MAX_STRING_LENGTH = 4096;
const MAX_TITLES = 10;

/** A stop every eight columns. The cursor stays at the right edge of a narrower terminal. */
const USUAL_TABS = `${ESC}7${CSI}3g\r${`${CSI}8C${ESC}H`.repeat(50)}${ESC}8`;

/** The settings other than DEC private modes: output that changes each, and output that undoes that. */
const SETTINGS = {
  margins: { change: /\x1b\[[\d;]+r/, undo: `${ESC}7${CSI}r${ESC}8` },
  pen: { change: /\x1b\[[\d;:]+m/, undo: `${CSI}0m` },
  charset: { change: /\x1b[()]|\x0e/, undo: `${ESC}(B${ESC})B\x0f` },
  // This takes back a title that was saved before the change.
  title: { change: /\x1b\][012];/, undo: `${CSI}23;0t` },
  tabs: { change: /\x1b(?:H|\[[03]?g)/, undo: USUAL_TABS },
  keypad: { change: /\x1b=/, undo: `${ESC}>` },
  ansiModes: { change: /\x1b\[(4|20)h/, undo: `${CSI}4;20l` },
  cursor: { change: /\x1b\[\d q/, undo: `${CSI}0 q` },
  otherKeys: { change: /\x1b\[>4;\dm/, undo: `${CSI}>4m` },
  kittyKeys: { change: /\x1b\[[>=][\d;]+u/, undo: `${CSI}=0u` },
  link: { change: /\x1b\]8;/, undo: `${OSC}8;;${ST}` },
  colours: { change: /\x1b\](4|1[0-2]);/, undo: [104, 110, 111, 112].map((code) => `${OSC}${code}${ST}`).join('') },
};

type SettingName = keyof typeof SETTINGS;

const SETTING_NAMES = Object.keys(SETTINGS) as SettingName[];

/** What `read` keeps the value of: modes, margins, the first character set and the keypad. None holds any text. */
const VALUE = /\x1b(?:\[\?([\d;]{1,100})([hl])|\[[\d;]{0,12}(r)|(\()[0-~]|[=>])/g;
const UNFINISHED_VALUE = /^\x1b(?:\[[?\d;]{0,101}|\()?$/;

/** A colour that a program can set: an index into the palette, or one of these. */
export type ColourSlot = number | 'foreground' | 'background' | 'cursor';

/** Told of a colour as the program wrote it, or of its reset. */
export type ColourListener = (slot: ColourSlot, colour: string | undefined) => void;

/** The numbers of the modes that say which mouse events a program gets, and how they are spelled. */
export interface MouseModes {
  readonly tracking: number;
  readonly encoding: number | undefined;
}

/** The state of a mode or setting, as the output that gives it. */
interface Value {
  readonly first: string;
  readonly reset: string;
  now: string;
  /** Orders the changes. A reset of the whole palette, for one, must stay before or after the change of one colour. */
  turn: number;
}

type Entry = readonly [name: number | string, value: Value];

const isIn = (modes: readonly number[], name: number | string): boolean =>
  typeof name === 'number' && modes.includes(name);

const outputOf = (entries: readonly Entry[]): string => entries.map(([, { now }]) => now).join('');

const modeSequence = (mode: number, on: boolean): string => `${CSI}?${mode}${on ? 'h' : 'l'}`;

/**
 * Fed in one of two ways. Without an emulator, `read` scans output, for `undo` and `changes`. An emulator has parsed
 * the output already, and calls the setters, for `restore`.
 */
export class TerminalModes {
  title: string | undefined;
  private readonly savedTitles: (string | undefined)[] = [];
  /** By a mode's number or a setting's name, in the order of their first change. */
  private readonly values = new Map<number | string, Value>();
  private readonly untouched = new Set(SETTING_NAMES);
  private turns = 0;
  private unfinished = '';

  read(output: string): void {
    const text = this.unfinished + output;
    const last = text.slice(Math.max(0, text.lastIndexOf(ESC)));
    this.unfinished = UNFINISHED_VALUE.test(last) ? last : '';
    for (const [sequence, modes, letter, margins, charset] of text.matchAll(VALUE)) {
      if (modes) for (const mode of modes.split(';').filter(Boolean)) this.setMode(Number(mode), letter === 'h');
      else if (margins) this.set('margins', `${ESC}7${sequence}${ESC}8`);
      else this.set(charset ? 'charset' : 'keypad', sequence);
    }
    for (const name of this.untouched) if (SETTINGS[name].change.test(text)) this.touch(name);
  }

  setMode(mode: number, on: boolean): void {
    if (mode <= MAX_MODE) this.keep(mode, modeSequence(mode, on), modeSequence(mode, ON_BY_DEFAULT.includes(mode)));
  }

  set(name: SettingName, sequence: string): void {
    this.keep(name, sequence, SETTINGS[name].undo);
  }

  /** Sets or resets the colour of an OSC: `4;N` is a palette entry; 10 to 12 are the text, background and cursor. */
  setColour(code: number, index: string | undefined, colour: string | undefined): void {
    const slot = index === undefined ? '' : `;${index}`;
    const reset = `${OSC}${code + 100}${slot}${ST}`;
    this.keep(`colour ${code}${slot}`, colour === undefined ? reset : `${OSC}${code}${slot};${colour}${ST}`, reset);
  }

  setTitle(title: string): void {
    this.title = title.slice(0, MAX_STRING_LENGTH);
  }

  saveTitle(): void {
    this.savedTitles.push(this.title);
    if (this.savedTitles.length > MAX_TITLES) this.savedTitles.shift();
  }

  restoreTitle(): void {
    if (this.savedTitles.length > 0) this.title = this.savedTitles.pop() ?? (this.title && '');
  }

  /** Notes that a setting may no longer be as in a fresh terminal. */
  touch(name: SettingName): void {
    this.untouched.delete(name);
  }

  touched(name: SettingName): boolean {
    return !this.untouched.has(name);
  }

  /** Undefined if the program does not want the mouse. */
  get mouse(): MouseModes | undefined {
    const turns = this.inTurn().map(([name]) => Number(name));
    const tracking = turns.findLast((mode) => MOUSE_MODES.includes(mode));
    const encoding = turns.findLast((mode) => MOUSE_ENCODINGS.includes(mode) && this.isChanged(mode));
    return tracking !== undefined && this.isChanged(tracking) ? { tracking, encoding } : undefined;
  }

  get bracketedPaste(): boolean {
    return this.isChanged(BRACKETED_PASTE);
  }

  reset(full: boolean): void {
    for (const [name, value] of this.values) if (full || SOFT_RESET.includes(name)) value.now = value.reset;
  }

  /** Output that gives any terminal the settings that do not affect drawing. The user's choices stay unless changed. */
  restore(): string {
    const values = this.inTurn();
    // Each mouse mode, on or off, ends the others.
    const mouse = values.findLast(([name]) => isIn(MOUSE_MODES, name))?.[0];
    const passive = values.filter(
      ([name, { now, reset }]) =>
        now !== reset && isIn(PASSIVE_MODES, name) && (name === mouse || !isIn(MOUSE_MODES, name)),
    );
    const choices = values.filter(([name]) => (typeof name === 'string' ? name !== 'keypad' : isIn(USERS_MODES, name)));
    return [
      `${CSI}?${PASSIVE_MODES.join(';')}l`,
      outputOf(passive),
      this.values.get('keypad')?.now ?? SETTINGS.keypad.undo,
      outputOf(choices),
      this.title === undefined ? '' : `${OSC}2;${this.title}${ST}`,
    ].join('');
  }

  /** Output that makes the same changes. A mode that ends the other way than it was first set is as it was. */
  changes(): string {
    // Programs show the cursor whether it was hidden or not.
    const lasting = ([name, { first, now }]: Entry): boolean =>
      typeof name === 'string' || now === first || name === SHOW_CURSOR;
    return outputOf(this.inTurn().filter(lasting));
  }

  /** Output that undoes the changes, and nothing else. */
  undo(): string {
    const alternate = this.inTurn().findLast(([name]) => isIn(ALTERNATE_SCREENS, name))?.[1];
    const resets = new Set<string>();
    for (const [name, { now, reset }] of this.values) {
      if (typeof name === 'string' || NEVER_UNDONE.includes(name)) continue;
      if (!ALTERNATE_SCREENS.includes(name)) resets.add(now === reset ? '' : reset);
      else if (alternate?.now !== alternate?.reset) resets.add(modeSequence(ALTERNATE_SAVING, false));
    }
    for (const name of SETTING_NAMES) if (this.touched(name)) resets.add(SETTINGS[name].undo);
    return [...resets].join('');
  }

  private keep(name: number | string, sequence: string, reset: string): void {
    const now = sequence.length > MAX_STRING_LENGTH ? reset : sequence;
    const value = this.values.get(name);
    this.turns++;
    if (value) {
      value.now = now;
      value.turn = this.turns;
    } else {
      this.values.set(name, { first: now, reset, now, turn: this.turns });
    }
  }

  private isChanged(mode: number): boolean {
    const value = this.values.get(mode);
    return value?.now !== value?.reset;
  }

  private inTurn(): Entry[] {
    return [...this.values].sort(([, a], [, b]) => a.turn - b.turn);
  }
}
