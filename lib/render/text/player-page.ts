// One HTML file that plays a recording offline, with asciinema-player.
import type { Options } from 'asciinema-player';
import { readAsset } from '../../io/assets.js';
import { type Hit, Search } from '../../screen/search.js';
import { inSmallPieces } from '../../screen/small-pieces.js';
import type { Line } from '../../screen/style.js';
import { Transcript } from '../../screen/transcript.js';
import { findTurns } from '../../shell/find-turns.js';
import type { Turn } from '../../shell/turn.js';
import { type HeaderTheme, pruned, sizeOf } from '../../stream/header.js';
import { MAX_COLS } from '../../stream/limits.js';
import { viewerPace } from '../../stream/pace.js';
import { Bound, type Position } from '../../stream/position.js';
import { type Recording, textOf } from '../../stream/recording.js';
import type { Size } from '../../stream/size.js';
import { type Micros, SECOND } from '../../stream/time.js';
import { MONOSPACE, PAGE_END, pageStart } from '../html-document.js';
import { headerTheme, type Theme } from '../theme.js';
import { LastingTheme } from './lasting-theme.js';
import { PageIcons } from './page-icons.js';
import { PosterFinder } from './poster.js';

export interface PlayerPageOptions {
  readonly title: string;
  readonly theme: Theme;
  readonly idleLimit?: Micros;
  readonly startAt?: Position;
  readonly poster?: Position;
  readonly withInput?: boolean;
  /** Passed to the player as they are. */
  readonly player: Options;
}

/** The player is inline, and its emulator is WebAssembly. */
const POLICY = "; script-src 'unsafe-inline' 'wasm-unsafe-eval'; connect-src data: blob:";

/** The player takes box characters from the font, and in a taller row they do not meet. */
const LINE_HEIGHT = 1.2;

/** JSON that cannot end its script element, nor open a comment in it. */
const inert = (value: unknown): string => JSON.stringify(value).replaceAll('<', '\\u003c');

const layout = (tall: boolean): string => `<main>
<div id="player"${tall ? ' class="tall"' : ''}></div>
<aside>
<nav id="chapters-box" hidden><h2>Chapters</h2><ol id="chapters"></ol></nav>
<section><h2>Transcript <span id="count" role="status"></span></h2>
<input id="search" type="search" placeholder="Search" aria-label="Search the transcript">
<ol id="transcript"></ol></section>
</aside>
</main>
<noscript>The player needs JavaScript.</noscript>
`;

/** A position, and once it is reached its time in the player. */
const placeOf = (position: Position | undefined): { bound?: Bound; time?: Micros } =>
  position === undefined ? {} : { bound: new Bound(position) };

export async function* renderPlayer(
  { header, batches }: Recording,
  options: PlayerPageOptions,
): AsyncGenerator<string> {
  const { theme, player } = options;
  yield pageStart(options.title, theme, {
    style: readAsset('asciinema-player.css') + readAsset('player-page.css'),
    policy: POLICY,
  });
  yield layout(player.fit === 'height' || player.fit === 'both');
  // Nothing else of the header is published.
  const shown = { version: 2, width: header.width, height: header.height, theme: headerTheme(theme) };
  yield `<script type="application/json" id="recording">[${inert(shown)},\n[0,"o",""]`;

  // Pauses are shortened here, so that the transcript, the chapters and links all count as the player does.
  const pace = viewerPace(header, { idleLimit: options.idleLimit });
  const startPlace = placeOf(options.startAt);
  const posterPlace = placeOf(options.poster);
  const places = [startPlace, posterPlace];
  const transcript = new Transcript(sizeOf(header), { styled: false, timed: true, unwrap: true, altScreen: true });
  const colours = new LastingTheme(transcript.screen, theme);
  const entry = (time: Micros, code: string, text: string): string => `,\n${inert([time / SECOND, code, text])}`;
  // The transcript has only the last screen of a full-screen program, but a search should find all that it showed.
  const search = new Search(sizeOf(header), /\p{L}{2}/u);
  const needsPoster = !player.autoPlay && (options.poster !== undefined || options.startAt === undefined);
  const posters = needsPoster ? new PosterFinder(sizeOf(header), options.poster === undefined) : undefined;
  const commands = findTurns(header);
  let hasMarkers = false;
  const addCommands = (turns: readonly Turn[], out: string[]): void => {
    for (const { kind, typing, command } of turns) if (kind === 'command') out.push(entry(typing.time, 'c', command));
  };
  const icons = new PageIcons(options.title);
  let time = 0;
  let start = '';
  const addLines = (lines: readonly Line[], out: string[]): void => {
    for (const line of lines) {
      start += line.text;
      if (line.continued && start.length < MAX_COLS) continue;
      if (start.trim() !== '') out.push(entry(line.time ?? time, 't', start));
      start = '';
    }
  };
  yield* textOf(inSmallPieces(batches), {
    event(event, out) {
      for (const place of places) if (place.bound?.reachedBy(event)) place.time ??= pace.at(place.bound.time);
      time = pace.next(event.time);
      const { code, text } = event;
      if (/^[orm]$/.test(code) || (code === 'i' && options.withInput)) out.push(entry(time, code, text));
      const paced = event.at(time);
      if (code === 'o' || code === 'm') icons.note(text);
      const lines: Line[] = [];
      colours.advance(time);
      transcript.event(paced, lines);
      const hits: Hit[] = [];
      search.event(paced, hits);
      for (const hit of search.onAlternate ? hits : []) out.push(entry(hit.time, 's', hit.line));
      addLines(lines, out);
      if (time > (posterPlace.time ?? Infinity)) posters?.end();
      posters?.event(paced);
      hasMarkers ||= code === 'm';
      const turns: Turn[] = [];
      if (!hasMarkers) commands.event(paced, turns);
      addCommands(turns, out);
    },
    end(out) {
      const lines: Line[] = [];
      transcript.end(lines);
      addLines(lines, out);
      const turns: Turn[] = [];
      if (!hasMarkers) commands.end?.(turns);
      addCommands(turns, out);
      out.push(entry(time, 'o', ''));
    },
  });

  for (const { bound } of places) bound?.finish();
  const poster = posters?.end();
  const settings: Options & { posterSize?: Size; programTheme?: HeaderTheme } = {
    preload: true,
    terminalFontFamily: MONOSPACE,
    terminalLineHeight: LINE_HEIGHT,
    ...(pruned(player) as Options),
    startAt: startPlace.bound && (startPlace.time ?? time) / SECOND,
    // After a poster that is given as a time, the player would go on from there on a cleared screen.
    poster: poster && `data:text/plain,${poster.text}`,
    posterSize: poster?.size,
    programTheme: colours.end(),
  };
  yield `]</script>\n<script type="application/json" id="options">${inert(settings)}</script>\n`;
  yield await icons.style();
  yield `<!-- asciinema-player, by Marcin Kulik, under the Apache License 2.0 -->\n<script>${readAsset('asciinema-player.min.js')}</script>\n`;
  yield `<script>${readAsset('player-page.js')}</script>\n${PAGE_END}`;
}
