// The script of the one-file player: chapters, the transcript and links to a time.
import type { Options } from 'asciinema-player';
import { byId, clock, element } from './dom.js';
import { showWholeEmoji, withStandIns } from './whole-emoji.js';

type Entry = readonly [seconds: number, text: string];

/** More rows than this would make the page slow. A search still looks at all. */
const MAX_ROWS = 3000;

const data = (id: string): unknown => JSON.parse(byId(id).textContent);

// The transcript's lines come among the events, with the code `t`. Lines that only a search shows have `s`, and
// commands have `c`.
const [given, ...events] = data('recording') as [{ width: number; height: number }, ...[number, string, string][]];
const { posterSize, programTheme, ...options } = data('options') as Options & {
  posterSize?: { cols: number; rows: number };
  programTheme?: { bg: string };
};
const header = programTheme ? { ...given, theme: programTheme } : given;
if (programTheme) byId('player').style.background = programTheme.bg;
const entries = (code: string): Entry[] =>
  events.filter((event) => event[1] === code).map(([time, , text]) => [time, text]);

/** Reads `#t=83`, `#t=1:23` or `#t=1m23s`. */
function linkedTime(): number | undefined {
  const text = new URLSearchParams(location.hash.slice(1)).get('t') ?? '';
  const units = /^(?:(\d+)h)?(?:(\d+)m)?(?:([\d.]+)s?)?$/.exec(text);
  const parts: (string | undefined)[] = units?.slice(1) ?? text.split(':');
  const seconds = parts.reduce((sum, part) => sum * 60 + Number(part ?? 0), 0);
  return text === '' || Number.isNaN(seconds) ? undefined : seconds;
}

const linked = linkedTime();
// The terminal has the poster's size until playing starts.
const opening = posterSize
  ? [{ ...header, width: posterSize.cols, height: posterSize.rows }, [0, 'r', `${header.width}x${header.height}`]]
  : [header];
const played = events
  .filter((event) => !'tsc'.includes(event[1]))
  .map(([time, code, text]) => [time, code, code === 'o' ? withStandIns(text) : text]);
const poster = options.poster && withStandIns(options.poster);
showWholeEmoji(byId('player'));
const player = AsciinemaPlayer.create({ data: [...opening, ...played] }, byId('player'), {
  ...options,
  ...(linked === undefined ? { poster } : { startAt: linked, poster: undefined }),
});
window.player = player;

/** Tells the style how much of the window is taken, and closes the box under a terminal that needs less than the rest. */
function fitBox(box: HTMLElement, terminal: HTMLElement): void {
  box.style.setProperty('--top', `${box.offsetTop}px`);
  if (!document.fullscreenElement) box.style.height = `${terminal.offsetHeight}px`;
}

const terminal = document.querySelector<HTMLElement>('.tall .ap-player');
if (terminal) {
  const fit = (): void => fitBox(byId('player'), terminal);
  new ResizeObserver(fit).observe(terminal);
  addEventListener('resize', fit);
  fit();
}

function goTo(time: number | string | undefined): void {
  // A hair later, so that rounding cannot leave out the frame at that very time.
  if (typeof time === 'number') void player.seek(time + 1e-4);
}

const follow = (): void => goTo(linkedTime());

function row([time, text]: Entry, query = ''): HTMLElement {
  const at = query === '' ? -1 : text.toLowerCase().indexOf(query);
  const parts =
    at < 0
      ? [text]
      : [text.slice(0, at), element('mark', text.slice(at, at + query.length)), text.slice(at + query.length)];
  const link = element('a', element('time', clock(time)), element('span', ...parts));
  link.href = `#t=${time}`;
  // The same link twice changes no address.
  link.addEventListener('click', () => link.hash === location.hash && follow());
  return element('li', link);
}

const lines = entries('t');
const passing = entries('s');
const seen = new Set(passing.map(([, text]) => text));
const searchable = [...passing, ...lines.filter(([, text]) => !seen.has(text))].sort(([a], [b]) => a - b);
const search = byId('search') as HTMLInputElement;

byId('transcript').style.setProperty('--clock', `${clock(searchable.at(-1)?.[0] ?? 0).length}ch`);

/** Scrolls the transcript sideways if its first match is out of sight. */
function revealMatch(list: HTMLElement): void {
  list.scrollLeft = 0;
  const right = list.querySelector('mark')?.getBoundingClientRect().right ?? 0;
  const beyond = right - list.getBoundingClientRect().right;
  if (beyond > 0) list.scrollLeft = beyond + list.clientWidth / 4;
}

function showLines(): void {
  const query = search.value.toLowerCase();
  const found = (query === '' ? lines : searchable).filter(([, text]) => text.toLowerCase().includes(query));
  byId('transcript').replaceChildren(...found.slice(0, MAX_ROWS).map((line) => row(line, query)));
  if (query !== '') revealMatch(byId('transcript'));
  const count = `${found.length} ${found.length === 1 ? 'line' : 'lines'}`;
  byId('count').textContent = found.length > MAX_ROWS ? `the first ${MAX_ROWS} of ${count}` : count;
}

const markers = entries('m').map(([time, label], at): Entry => [time, label || `Marker ${at + 1}`]);
const chapters = markers.length > 0 ? markers : entries('c');
byId('chapters').replaceChildren(...chapters.slice(0, MAX_ROWS).map((chapter) => row(chapter)));
byId('chapters-box').hidden = chapters.length === 0;
showLines();
search.addEventListener('input', showLines);
search.addEventListener('keydown', ({ key }) => key === 'Enter' && byId('transcript').querySelector('a')?.click());
addEventListener('hashchange', follow);
if (linked !== undefined) follow();
else if (!options.poster && !options.autoPlay) goTo(options.startAt);
