// Reads a live stream from a relay as a recording.
import { explain, quote, TermpipeError, type Warn } from '../../stream/errors.js';
import { Event } from '../../stream/event.js';
import { MIB } from '../../stream/limits.js';
import { type Batch, prepend, type Recording } from '../../stream/recording.js';
import { MILLISECOND } from '../../stream/time.js';
import { Wakeup } from '../../stream/wakeup.js';
import { decodeItem, type Init, type Item } from '../protocol/alis.js';
import { Refusal } from '../protocol/refusal.js';
import { CLOSE, GRACE_MS } from '../protocol/websocket.js';
import { backOff, connect, isFinal, type Remote } from './connection.js';

/** With this many bytes unread, the link is paused. The relay then skips ahead by itself. */
const MAX_WAITING_BYTES = MIB;

/** The items of one connection, a batch at a time. It throws if the link breaks. */
async function* itemsOf(remote: Remote, name: string, signal: AbortSignal): AsyncGenerator<Item[]> {
  const { socket, opened } = connect(remote, `/ws/s/${encodeURIComponent(name)}`);
  const wakeup = new Wakeup();
  const state: { messages: Buffer[]; bytes: number; code?: number } = { messages: [], bytes: 0 };
  socket.on('message', (message: Buffer) => {
    state.messages.push(message);
    state.bytes += message.length + 100;
    if (state.bytes > MAX_WAITING_BYTES) socket.pause();
    wakeup.wake();
  });
  socket.on('close', (code) => {
    state.code = code;
    wakeup.wake();
  });
  const stop = (): void => socket.terminate();
  signal.addEventListener('abort', stop);
  try {
    await opened;
    while (state.code === undefined || state.messages.length > 0) {
      state.bytes = 0;
      socket.resume();
      if (state.messages.length > 0) yield state.messages.splice(0).map(decodeItem);
      else await wakeup.wait();
    }
    if (state.code !== CLOSE.normal) throw new TermpipeError('the link to the relay is down');
  } finally {
    signal.removeEventListener('abort', stop);
    stop();
  }
}

/** Goes on through broken links, for as long as a relay would keep the stream. */
async function* persistently(remote: Remote, name: string, signal: AbortSignal, notice: Warn): AsyncGenerator<Item[]> {
  const pause = new Wakeup();
  signal.addEventListener('abort', pause.wake);
  for (let everSeen = false, failures = 0, downSince = 0; !signal.aborted; await pause.wait(backOff(failures++))) {
    try {
      for await (const items of itemsOf(remote, name, signal)) {
        everSeen = true;
        failures = 0;
        yield items;
      }
      return;
    } catch (error) {
      if (signal.reason !== undefined) return;
      if (failures === 0) downSince = Date.now();
      // A relay that has just come back does not know the stream until its publisher has too.
      const mayPass = !isFinal(error) || (error instanceof Refusal && error.status === 404);
      if (!everSeen || !mayPass || Date.now() - downSince > GRACE_MS) throw error;
      if (failures === 0) notice(`${explain(error)}; trying again`);
    }
  }
}

/** A recording that starts with a repaint, and ends with the stream or at the signal. */
export async function watchStream(remote: Remote, name: string, signal: AbortSignal, notice: Warn): Promise<Recording> {
  const source = persistently(remote, name, signal, notice);
  let first = await source.next();
  const initIn = (items: Item[]): Init | undefined =>
    items.flatMap((item) => (item.kind === 'init' ? [item.init] : []))[0];
  while (!first.done && !initIn(first.value)) first = await source.next();
  const start = first.done ? undefined : initIn(first.value);
  if (!start) throw new TermpipeError(`the stream ${quote(name)} has ended`);
  async function* batches(): AsyncGenerator<Batch> {
    let time = 0;
    let arrivedAt = performance.now();
    for await (const items of prepend(first, source)) {
      const batch: Event[] = [];
      for (const item of items) {
        if (item.kind === 'event' && item.event.code !== 'i') {
          time += item.event.time;
          batch.push(item.event.at(time));
        }
        if (item.kind !== 'init') continue;
        if (item.init !== start) {
          time += Math.round((performance.now() - arrivedAt) * MILLISECOND);
          batch.push(Event.resize(time, item.init.size));
        }
        batch.push(Event.of(time, 'o', item.init.screen));
      }
      if (batch.length > 0) arrivedAt = performance.now();
      yield batch;
    }
  }
  return { header: { width: start.size.cols, height: start.size.rows, theme: start.theme }, batches: batches() };
}
