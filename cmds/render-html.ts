import { basename } from 'node:path';
import { command, flag, option, text } from '../lib/cli/command.js';
import { checkOutput, writeOutput } from '../lib/cli/output.js';
import { position } from '../lib/cli/position-options.js';
import { UsageError } from '../lib/cli/usage.js';
import { oneOf, positiveNumber } from '../lib/cli/value-parsers.js';
import { readAsset } from '../lib/io/assets.js';
import { fontSizeOption, idleOption, lineOptions, speedOption, titleOption } from '../lib/render/cli/options.js';
import { openLines, writeLines } from '../lib/render/cli/text-settings.js';
import { htmlForm } from '../lib/render/text/html.js';
import { TEXT } from '../lib/render/text/lines.js';

const playerOptions = {
  autoplay: flag('start playing at once'),
  loop: flag('play again and again'),
  speed: speedOption,
  'start-at': option('TIME', position, 'start playing here'),
  'idle-time-limit': idleOption,
  poster: option('TIME', position, 'show this moment until playing starts'),
  fit: option(
    'HOW',
    oneOf(['width', 'height', 'both', 'none']),
    'scale the terminal: width (the default), height, both or none',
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

export default command({
  summary: 'write what a recording showed as HTML, or as a web player',
  args: {
    page: flag('write a whole document'),
    player: flag('write one file that plays the recording; the options up to --with-input are for it'),
    ...playerOptions,
    title: titleOption,
    ...lineOptions,
  },
  examples: [
    ['trender-html --page demo.cast -o demo.html', 'keep a log with its colours'],
    ['trender-html --player --poster 50% demo.cast -o player.html', 'make a player that works offline'],
  ],
  async run(given) {
    if (given.man) return writeOutput([readAsset('trender-html.1.md')], undefined);
    const stray = Object.keys(playerOptions).find(
      (name) => !given.player && Boolean(given[name as keyof typeof playerOptions]),
    );
    if (stray) throw new UsageError(`--${stray} goes with --player`);
    if (given.format === 'text' && (given.page || given.player)) throw new UsageError('--page and --player are HTML');
    if (given.player || !given.events) checkOutput(given.output, given.format ?? 'html');
    const { values, recording, theme, options } = await openLines(given, given.format !== 'text', [
      [
        given.player,
        ['page', 'alt-screen', 'scrollback', 'screen', 'at', 'unwrap', 'timestamps', 'events', 'verbose'],
        'with --player',
      ],
      [!given.player, ['start-at', 'idle-time-limit', 'poster', 'font-family'], 'without --player'],
      [given.autoplay, ['poster'], 'with --autoplay'],
      [(given.fit ?? 'none') !== 'none', ['font-size'], 'with --fit, which scales the terminal'],
      [given.events, ['page'], 'with --events'],
      [!given.player && (!given.page || given.events), ['title'], 'without --page or --player'],
    ]);
    const title =
      (given.title ?? recording.header.title ?? '') ||
      (recording.name === 'stdin' ? 'Terminal session' : basename(recording.name));
    if (!given.player) {
      const form = given.format === 'text' ? TEXT : htmlForm(theme, given.page ? { title } : undefined);
      return writeLines(recording, form, options, given);
    }
    const size = given['font-size'];
    const player = {
      ...{ autoPlay: given.autoplay, loop: given.loop, speed: given.speed, pauseOnMarkers: given['pause-on-markers'] },
      // A fitted terminal is scaled, which would undo a font size.
      fit: given.fit ?? (size === undefined ? 'width' : 'none'),
      controls: given.controls === 'auto' ? given.controls : given.controls !== 'never',
      terminalFontFamily: given['font-family'],
      terminalFontSize: size === undefined ? undefined : `${size}px`,
      terminalLineHeight: given['line-height'],
    };
    const { renderPlayer } = await import('../lib/render/text/player-page.js');
    const times = { idleLimit: given['idle-time-limit'], startAt: values['start-at'], poster: values.poster };
    await writeOutput(
      renderPlayer(recording, { title, theme, player, withInput: given['with-input'], ...times }),
      given.output,
    );
  },
});
