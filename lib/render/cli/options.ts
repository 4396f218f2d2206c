// Options that several renderers share.
import { openSync } from 'node:fs';
import { flag, once, option, text, type Values } from '../../cli/command.js';
import { inputOptions } from '../../cli/input.js';
import { warn } from '../../cli/messages.js';
import { outputOptions } from '../../cli/output.js';
import { position, type Resolved } from '../../cli/position-options.js';
import { warnUnused } from '../../cli/unused-options.js';
import { fileName, oneOf, positiveNumber, wholeNumber } from '../../cli/value-parsers.js';
import { MAX_FONT_SIZE, MIN_FONT_SIZE } from '../../stream/limits.js';
import { checkedSize, parseSize, type Size } from '../../stream/size.js';
import { parseTime } from '../../stream/time.js';
import type { ImageRequest } from '../image/render.js';
import { themeNames } from '../named-themes.js';

const themeOptions = {
  theme: option(
    'THEME',
    text,
    "a name such as dracula or 'Catppuccin Mocha', or a file; by default the recording's own",
  ),
  'list-themes': { ...flag('print the names of the themes'), prints: () => `${themeNames().join('\n')}\n` },
};

export const titleOption = option('TEXT', text, "the title; by default the recording's own");

export const speedOption = option('FACTOR', positiveNumber, 'play this many times as fast');

export const idleOption = option('DURATION', parseTime, "shorten longer pauses; by default the recording's own limit");

export const atOption = once(option('TIME', position, 'show the screen as it was then'));

export const fontSizeOption = option(
  'PIXELS',
  (word) => wholeNumber(MIN_FONT_SIZE, MAX_FONT_SIZE)(word.replace(/px$/, '')),
  "the font's size",
);

export const imageOptions = {
  ...themeOptions,
  window: flag('draw a window with the title'),
  title: titleOption,
  'font-size': fontSizeOption,
  font: option('FONT', fileName, 'a font file, or the name of an installed family'),
};

export function checkImageOptions(values: Values<typeof imageOptions>): void {
  warnUnused(values, [[!values.window, ['title'], 'on what is drawn without --window']]);
}

export const animationOptions = {
  fps: option('N', positiveNumber, 'at most this many pictures a second; by default 20'),
  hold: option('DURATION', parseTime, 'show the last picture this much longer; by default 1 s'),
  'no-loop': flag('play once'),
  speed: speedOption,
  'idle-time-limit': idleOption,
};

type ImageValues = Partial<Resolved<Values<typeof imageOptions & typeof animationOptions & { at: typeof atOption }>>>;

export const imageRequest = (values: ImageValues): ImageRequest => ({
  ...values,
  fontSize: values['font-size'],
  loop: !values['no-loop'],
  idleLimit: values['idle-time-limit'],
  warn,
});

/** `COLSxROWS`, or `detect` for the size of the user's terminal, if there is one. */
export function parseGeometry(word: string): Size | undefined {
  if (word !== 'detect') return parseSize(word);
  try {
    const { WriteStream } = process.getBuiltinModule('node:tty');
    const terminal = new WriteStream(openSync('/dev/tty', 'w'));
    terminal.destroy();
    return checkedSize(terminal.columns, terminal.rows);
  } catch {
    warn('there is no terminal whose size could be detected');
    return undefined;
  }
}

export const lineOptions = {
  'alt-screen': flag('add the last screen of each full-screen program'),
  scrollback: flag('write what xterm would hold at the end: its history and its screen'),
  screen: flag('write the visible screen at the end'),
  at: atOption,
  unwrap: flag('join wrapped lines'),
  timestamps: flag('start each line with its time'),
  events: flag('write a stream with an event for each line'),
  format: option('FORMAT', oneOf(['text', 'html']), "text or html, whatever the command's name", 'f'),
  ...themeOptions,
  foreground: option('COLOUR', text, 'the colour of text'),
  background: option('COLOUR', text, 'the colour behind it'),
  colorscheme: option('SECTION', text, 'import this section of the settings'),
  rc: option('FILE', fileName, 'read settings from FILE instead of ~/.vt100rc'),
  'no-rc': flag('read no settings'),
  'non-script': flag("keep a typescript's start and done lines"),
  quiet: flag('give no warnings', 'q'),
  verbose: flag('report sequences that are ignored', 'v'),
  man: flag('print the manual page'),
  ...inputOptions,
  geometry: option('COLSxROWS', parseGeometry, "the size, or 'detect' for that of your terminal", 'g'),
  ...outputOptions,
};
