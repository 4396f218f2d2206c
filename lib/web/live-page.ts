// The script of the relay's pages: the list of streams, or one stream.
import { byId, clock, element } from './dom.js';

interface Listing {
  name: string;
  user: string;
  cols: number;
  rows: number;
  idle: number;
  watchers: number;
  title: string;
}

const REFRESH_MS = 2000;

/** Undefined stands for a relay that cannot be reached. */
async function refresh(show: (streams: Listing[] | undefined) => void): Promise<void> {
  const response = await fetch('/api/streams').catch(() => undefined);
  if (response?.status === 401) return location.reload();
  show(response?.ok ? ((await response.json()) as Listing[]) : undefined);
  setTimeout(() => void refresh(show), REFRESH_MS);
}

/** Rows are kept while their stream lasts, so that a refresh takes no focus away. */
const rows = new Map<string, HTMLTableRowElement>();

function showList(streams: Listing[] | undefined): void {
  byId('notice').textContent = streams
    ? streams.length > 0
      ? ''
      : 'Nobody is streaming. Start with tstream.'
    : 'The relay cannot be reached.';
  byId('table').hidden = !streams?.length;
  for (const [name, row] of rows)
    if (!streams?.some((stream) => stream.name === name) && rows.delete(name)) row.remove();
  for (const { name, user, cols, rows: height, idle, watchers, title } of streams ?? []) {
    const link = Object.assign(element('a', name), { href: `/s/${encodeURIComponent(name)}` });
    const row = rows.get(name) ?? byId('streams').appendChild(element('tr', element('td', link)));
    rows.set(name, row);
    while (row.cells.length > 1) row.deleteCell(1);
    row.append(...[user, `${cols}×${height}`, clock(idle), String(watchers), title].map((text) => element('td', text)));
  }
}

function showStream(name: string): void {
  document.title = name;
  byId('heading').textContent = name;
  const url = `${location.origin.replace(/^http/, 'ws')}/ws/s/${encodeURIComponent(name)}`;
  // When a stream ends, the player drops what it has buffered, which would be the last of the output.
  const source = { driver: 'websocket', url, bufferTime: 0 } as const;
  window.player = AsciinemaPlayer.create(source, byId('player'), { autoPlay: true, fit: 'both' });
  void refresh((streams) => {
    const stream = streams?.find((candidate) => candidate.name === name);
    byId('detail').textContent = stream
      ? [stream.user, stream.title, `${stream.watchers} watching`].filter(Boolean).join(' · ')
      : 'offline';
  });
}

if (location.pathname.startsWith('/s/')) showStream(decodeURIComponent(location.pathname.slice('/s/'.length)));
else void refresh(showList);
