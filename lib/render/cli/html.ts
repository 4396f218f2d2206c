// The work of trender-html: lines, a page of them, or the player.
import { basename } from 'node:path';
import type { Values } from '../../cli/command.js';
import { checkOutput, writeOutput } from '../../cli/output.js';
import type { Resolved } from '../../cli/position-options.js';
import type { UnusedRule } from '../../cli/unused-options.js';
import { UsageError } from '../../cli/usage.js';
import { readAsset } from '../../io/assets.js';
import { UNTITLED } from '../html-document.js';
import { htmlForm } from '../text/html.js';
import { TEXT } from '../text/lines.js';
import type { PlayerPageOptions } from '../text/player-page.js';
import { type htmlOptions, playerOptions } from './html-options.js';
import { openLines, writeLines } from './text-settings.js';

type HtmlValues = Values<typeof htmlOptions>;

function refuseConflicts(given: HtmlValues): void {
  const stray = Object.keys(playerOptions).find(
    (name) => !given.player && Boolean(given[name as keyof typeof playerOptions]),
  );
  if (stray) throw new UsageError(`--${stray} goes with --player`);
  if (given.format === 'text' && (given.page || given.player)) throw new UsageError('--page and --player are HTML');
  if (given.player || !given.events) checkOutput(given.output, given.format ?? 'html');
}

const unusedRules = (given: HtmlValues): UnusedRule<HtmlValues>[] => [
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
];

function playerSettings(values: Resolved<HtmlValues>): Omit<PlayerPageOptions, 'title' | 'theme'> {
  const size = values['font-size'];
  return {
    idleLimit: values['idle-time-limit'],
    startAt: values['start-at'],
    poster: values.poster,
    withInput: values['with-input'],
    player: {
      autoPlay: values.autoplay,
      loop: values.loop,
      speed: values.speed,
      pauseOnMarkers: values['pause-on-markers'],
      // A fitted terminal is scaled, which would undo a font size.
      fit: values.fit ?? (size === undefined ? 'both' : 'none'),
      controls: values.controls === 'auto' ? values.controls : values.controls !== 'never',
      terminalFontFamily: values['font-family'],
      terminalFontSize: size === undefined ? undefined : `${size}px`,
      terminalLineHeight: values['line-height'],
    },
  };
}

export async function writeHtml(given: HtmlValues): Promise<void> {
  if (given.man) return writeOutput([readAsset('trender-html.1.md')], undefined);
  refuseConflicts(given);
  const { values, recording, theme, options } = await openLines(given, given.format !== 'text', unusedRules(given));
  const title =
    (given.title ?? recording.header.title ?? '') || (recording.name === 'stdin' ? UNTITLED : basename(recording.name));
  if (!given.player) {
    const form = given.format === 'text' ? TEXT : htmlForm(theme, given.page ? { title } : undefined);
    return writeLines(recording, form, options, given);
  }
  const { renderPlayer } = await import('../text/player-page.js');
  await writeOutput(renderPlayer(recording, { title, theme, ...playerSettings(values) }), given.output);
}
