// The options of trender-html.
import { flag, option, text } from '../../cli/command.js';
import { position } from '../../cli/position-options.js';
import { oneOf, positiveNumber } from '../../cli/value-parsers.js';
import { fontSizeOption, idleOption, lineOptions, speedOption, titleOption } from './options.js';

export const playerOptions = {
  autoplay: flag('start playing at once'),
  loop: flag('play again and again'),
  speed: speedOption,
  'start-at': option('TIME', position, 'start playing here'),
  'idle-time-limit': idleOption,
  poster: option('TIME', position, 'show this moment until playing starts; by default the fullest screen'),
  fit: option(
    'HOW',
    oneOf(['width', 'height', 'both', 'none']),
    'scale the terminal to the window: width, height, both (the default) or none',
  ),
  controls: option(
    'WHEN',
    oneOf(['auto', 'always', 'never']),
    'show the control bar: always (the default), auto or never',
  ),
  'pause-on-markers': flag('pause at each marker'),
  'font-family': option('FAMILY', text, "the terminal's font, as in CSS", 'font'),
  'font-size': fontSizeOption,
  'line-height': option('FACTOR', positiveNumber, 'the height of a row, relative to the font size'),
  'with-input': flag('include input events, which may hold passwords'),
};

export const htmlOptions = {
  page: flag('write a whole document'),
  player: flag('write one file that plays the recording'),
  ...playerOptions,
  title: titleOption,
  ...lineOptions,
};
