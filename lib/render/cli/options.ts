// Options that several renderers share.
import { existsSync, openSync } from 'node:fs';
import { flag, once, option, type Parse, text, type Values } from '../../cli/command.js';
import { inputOptions } from '../../cli/input.js';
import { warn } from '../../cli/messages.js';
import { outputOptions } from '../../cli/output.js';
import { position, type Resolved } from '../../cli/position-options.js';
import { warnUnused } from '../../cli/unused-options.js';
import { fileName, oneOf, positiveNumber, wholeNumber } from '../../cli/value-parsers.js';
import type { Check } from '../../stream/checks.js';
import { MAX_FONT_SIZE, MIN_FONT_SIZE } from '../../stream/limits.js';
import { checkedSize, parseSize, type Size } from '../../stream/size.js';
import { parseDecimal, parseTime } from '../../stream/time.js';
import { aLetterSpacing, aLineHeight, parseImageSize, somePixels } from '../image/look-checks.js';
import { parseLoopOffset } from '../image/loop-offset.js';
import type { ImageRequest } from '../image/render.js';
import { themeNames } from '../named-themes.js';
import { loadTheme } from '../rc-file.js';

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

const pixels =
  (check: Check<number>): Parse<number> =>
  (word) =>
    check(/^-?\d+(\.0*)?(px)?$/.test(word) ? parseInt(word, 10) : NaN, word);

export const imageOptions = {
  ...themeOptions,
  window: flag('draw a window with the title'),
  title: titleOption,
  'font-size': fontSizeOption,
  font: option('FONT,...', fileName, 'font files, installed families or JetBrains Mono, best first'),
  'line-height': option(
    'FACTOR',
    (word) => aLineHeight(parseDecimal(word), word),
    'the height of a row, relative to the font size; by default 1.25',
  ),
  'letter-spacing': option('PIXELS', pixels(aLetterSpacing), "add this to each cell's width"),
  padding: option('PIXELS', pixels(somePixels), 'the space around the text'),
  margin: option('PIXELS', pixels(somePixels), 'the space around the terminal'),
  'margin-fill': option('FILL', fileName, 'a colour or an image file to put behind the terminal'),
  radius: option('PIXELS', pixels(somePixels), "round the terminal's corners"),
  shadow: flag('let the terminal cast a shadow'),
  size: option('WxH', parseImageSize, 'make the image exactly this many pixels wide and high'),
  crop: flag('trim the rows and columns at the edges that are never used'),
  transcript: flag('make a still of all the output'),
  'alt-screen': flag('add the last screen of each full-screen program to that'),
  'no-cursor': flag('hide the cursor'),
  'bold-is-bright': flag('draw bold text in the bright colours'),
};

export const animationOptions = {
  fps: option('N', positiveNumber, 'at most this many pictures a second; by default 20'),
  hold: option('DURATION', parseTime, 'show the last picture this much longer; by default 1 s'),
  'no-loop': flag('play once'),
  'loop-offset': option('OFFSET', parseLoopOffset, 'start the loop this far in, such as 2s or 50%'),
  'cursor-blink': flag('let the cursor blink'),
  speed: speedOption,
  'idle-time-limit': idleOption,
};

type ImageArguments = typeof imageOptions & typeof animationOptions & { at: typeof atOption };

/** Refuses an unknown theme before any input is read, and warns of the options that cannot act. */
export function checkImageOptions(values: Partial<Values<ImageArguments>>): void {
  const { window, margin, shadow, transcript, theme } = values;
  // A file is left for later, as it may be a pipe that can be read only once.
  if (theme !== undefined && !existsSync(theme)) loadTheme(theme);
  const timing = ['fps', 'hold', 'no-loop', 'loop-offset', 'cursor-blink', 'speed', 'idle-time-limit'] as const;
  const hasMargin = margin === undefined ? shadow : margin > 0;
  const hasCorners = values.radius === undefined ? window : values.radius > 0;
  warnUnused(values, [
    [!window, ['title'], 'on what is drawn without --window'],
    [!hasMargin && !hasCorners, ['margin-fill'], 'without a --margin or a --radius'],
    [margin === 0, ['shadow'], 'with --margin 0'],
    [!transcript, ['alt-screen'], 'without --transcript'],
    [transcript === true, ['no-cursor', ...timing], 'with --transcript'],
    [values.at !== undefined, timing, 'with --at'],
    [values['no-cursor'] === true, ['cursor-blink'], 'with --no-cursor'],
    [values['no-loop'] === true, ['loop-offset'], 'with --no-loop'],
  ]);
}

export const imageRequest = (values: Partial<Resolved<Values<ImageArguments>>>): ImageRequest => ({
  ...values,
  fontSize: values['font-size'],
  lineHeight: values['line-height'],
  letterSpacing: values['letter-spacing'],
  marginFill: values['margin-fill'],
  altScreen: values['alt-screen'],
  cursor: !values['no-cursor'],
  cursorBlink: values['cursor-blink'],
  boldIsBright: values['bold-is-bright'],
  loop: !values['no-loop'],
  loopOffset: values['loop-offset'],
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
  theme: { ...themeOptions.theme, summary: `for HTML: ${themeOptions.theme.summary}` },
  foreground: option('COLOUR', text, 'for HTML: the colour of text'),
  background: option('COLOUR', text, 'for HTML: the colour behind it'),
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
