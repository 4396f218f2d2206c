// What `Set` takes, and VHS's defaults.
import { aSide, LOOK_CHECKS, somePixels } from '../../render/image/look-checks.js';
import { isColour } from '../../render/theme.js';
import { aChoice, aFileName, aPositiveNumber, aWholeNumber, type Check, satisfying } from '../../stream/checks.js';
import { quote, TermpipeError } from '../../stream/errors.js';
import { MAX_COLS, MAX_ROWS } from '../../stream/limits.js';
import { suggest } from '../../stream/suggest.js';
import { type Micros, MILLISECOND, SECOND } from '../../stream/time.js';
import { goPattern } from './go-pattern.js';
import type { Scanner } from './scanner.js';
import { DEFAULT_THEME, themeByName, themeFromJson } from './theme.js';

const number = (check: Check<number>) => (scanner: Scanner) =>
  scanner.value('a number', scanner.number, (value) => check(value, String(value)));

const word =
  <T>(what: string, use: (word: string) => T) =>
  (scanner: Scanner): T =>
    scanner.value(what, scanner.string, use);

const choice = <const T extends string>(choices: readonly T[]) =>
  word(`one of ${choices.join(', ')}`, (given) => aChoice(choices)(given, given));

export const readTime = (scanner: Scanner): Micros =>
  scanner.value('a time such as 500ms or 2s', scanner.time, (time) => time);

const aPercentage = satisfying<number>('from 0 to 100', (value) => Number(value) >= 0 && Number(value) <= 100);

function marginFill(fill: string): string {
  if (!fill.startsWith('#') || isColour(fill)) return aFileName(fill);
  throw new TermpipeError(`${quote(fill)} is not a colour; write it like "#1e90ff"`);
}

function theme(scanner: Scanner): typeof DEFAULT_THEME {
  const { where } = scanner;
  return scanner.value(
    "a theme's name or JSON",
    () => scanner.json() ?? scanner.string(),
    (text) =>
      text.startsWith('{') ? themeFromJson(text) : themeByName(text, (problem) => scanner.warn(problem, where)),
  );
}

const READERS = {
  Shell: word("a shell's name", aFileName),
  Width: number(aSide),
  Height: number(aSide),
  Columns: number(aWholeNumber(2, MAX_COLS)),
  Rows: number(aWholeNumber(2, MAX_ROWS)),
  FontSize: number(LOOK_CHECKS.fontSize),
  FontFamily: word("a font's name", aFileName),
  LineHeight: number(LOOK_CHECKS.lineHeight),
  LetterSpacing: number((value, typed) => LOOK_CHECKS.letterSpacing(Math.round(Number(value)), typed)),
  Padding: number(somePixels),
  Margin: number(somePixels),
  MarginFill: word('an image or a colour in quotes', marginFill),
  BorderRadius: number(somePixels),
  WindowBar: choice(['Colorful', 'ColorfulRight', 'Rings', 'RingsRight']),
  WindowBarSize: number(somePixels),
  Theme: theme,
  CursorBlink: (scanner: Scanner) => choice(['true', 'false'])(scanner) === 'true',
  Framerate: number(aPositiveNumber),
  PlaybackSpeed: number(aPositiveNumber),
  LoopOffset: number(aPercentage),
  TypingSpeed: readTime,
  WaitTimeout: readTime,
  WaitPattern: (scanner: Scanner) => scanner.value('a /pattern/', () => scanner.regex() ?? scanner.quoted(), goPattern),
};

type Name = keyof typeof READERS;

type AllSettings = { [N in Name]: ReturnType<(typeof READERS)[N]> };

type WithoutDefault = 'Width' | 'Height' | 'Columns' | 'Rows' | 'FontFamily' | 'WindowBar';

export type Settings = Omit<AllSettings, WithoutDefault> & Partial<AllSettings>;

export const defaultSettings = (): Settings => ({
  Shell: 'bash',
  FontSize: 22,
  LineHeight: 1,
  LetterSpacing: 1,
  Padding: 60,
  Margin: 0,
  MarginFill: '#171717',
  BorderRadius: 0,
  WindowBarSize: 30,
  Theme: DEFAULT_THEME,
  CursorBlink: true,
  Framerate: 50,
  PlaybackSpeed: 1,
  LoopOffset: 0,
  TypingSpeed: 50 * MILLISECOND,
  WaitTimeout: 15 * SECOND,
  WaitPattern: goPattern('>$'),
});

/** The others shape the terminal, which stands once the first command has run. */
const ANYWHERE: readonly Name[] = ['Shell', 'TypingSpeed', 'WaitTimeout', 'WaitPattern'];

const isName = (name: string): name is Name => Object.hasOwn(READERS, name);

/** Reads what follows `Set`, into the settings. */
export function readSetting(scanner: Scanner, settings: Settings, hasStarted: boolean): void {
  const { where } = scanner;
  const given = scanner.startsLine ? undefined : scanner.name();
  if (given === undefined) throw scanner.expected("a setting's name");
  const name = given === 'Cols' ? 'Columns' : given;
  if (!isName(name)) {
    const meant = suggest(name, Object.keys(READERS));
    scanner.warn(
      `the setting ${quote(name)} is not known, and is ignored${meant ? `; did you mean ${meant}?` : ''}`,
      where,
    );
    if (!scanner.startsLine && scanner.json() === undefined) scanner.string();
    return;
  }
  const value = READERS[name](scanner);
  if (hasStarted && !ANYWHERE.includes(name))
    scanner.warn(`${name} is ignored after the first command; move it to the top`, where);
  else Object.assign(settings, { [name]: value });
}
