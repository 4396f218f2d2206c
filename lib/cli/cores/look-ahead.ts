// Finds files ahead of their turn, and shares them among the cores once there is enough to do.
import { statSync } from 'node:fs';
import { OutputClosed } from '../../stream/errors.js';
import { MIB } from '../../stream/limits.js';
import { Wakeup } from '../../stream/wakeup.js';
import { atEnd } from '../exit.js';
import type { FileJob, Found, Listing } from '../file-job.js';
import type { InputValues } from '../input.js';
import { isStandardInput } from '../standard-streams.js';
import { Crew } from './crew.js';
import { takingTurns } from './turns.js';

/** How many files are looked at ahead of the one being written. */
const MAX_WAITING = 1024;

/** The work that repays one worker's start and warm-up, in bytes of a cast. */
const WORKER_BYTES = 8 * MIB;

/** What it costs to begin a file, likewise, and about how much a compressed one grows. */
const FILE_BYTES = 16 * 1024;
const COMPRESSION = 8;

interface Waiting {
  readonly file: Found;
  readonly work: number;
  listing?: Listing;
}

/** The work in a file, or 0 if it must be opened in its turn and by the main thread, as a pipe or a device must. */
function workIn(file: Found): number {
  if (typeof file !== 'string' || isStandardInput(file) || file.startsWith('/dev/fd/')) return 0;
  try {
    const stats = statSync(file);
    if (!stats.isFile() && !stats.isDirectory()) return 0;
    return FILE_BYTES + stats.size * (/\.(gz|bz2|xz|zst|zip)$/i.test(file) ? COMPRESSION : 1);
  } catch {
    return 0; // Opening it says what is wrong.
  }
}

/** One file cannot be shared, so the largest counts for nothing. */
function workersFor(waiting: readonly Waiting[], cores: number): number {
  const works = waiting.map(({ work }) => work);
  const shared = works.reduce((sum, work) => sum + work) - Math.max(...works);
  return Math.min(cores - 1, waiting.length - 1, Math.floor(shared / WORKER_BYTES));
}

export interface Sharing<V extends InputValues> {
  /** Gives the files in order, and awaits `pause` often. */
  readonly find: (pause: () => Promise<void>) => AsyncIterable<Found>;
  readonly inTurn: (file: Found) => Listing;
  readonly job: FileJob<V>;
  readonly command: string;
  readonly values: V;
  readonly cores: number;
}

/** Gives the listing of each file in order. Each must be read before the next is asked for. */
export async function* lookAhead<V extends InputValues>(sharing: Sharing<V>): AsyncGenerator<Listing> {
  /** The first is the one whose turn it is. */
  const waiting: Waiting[] = [];
  const added = new Wakeup();
  const removed = new Wakeup();
  const takeTurn = takingTurns();
  const state = { isFinding: true, hasEnded: false };
  let crew: Crew<V> | undefined;

  async function pause(): Promise<void> {
    await takeTurn();
    // Whatever writes to a pipe may be making the files that follow it.
    while (!state.hasEnded && (waiting.length >= MAX_WAITING || waiting.at(-1)?.work === 0)) await removed.wait();
    if (state.hasEnded) throw new OutputClosed();
  }

  function add(file: Found): void {
    waiting.push({ file, work: workIn(file) });
    const workers = workersFor(waiting, sharing.cores);
    if (!crew && workers === 0) return;
    const unshared = crew ? waiting.slice(-1) : waiting.slice(1);
    crew ??= new Crew(sharing.job, sharing.command, sharing.values);
    crew.growTo(workers);
    for (const one of unshared) if (typeof one.file === 'string' && one.work > 0) one.listing = crew.offer(one.file);
  }

  async function findAll(): Promise<void> {
    try {
      for await (const file of sharing.find(pause)) {
        if (state.hasEnded) return;
        add(file);
        added.wake();
        await pause();
      }
    } finally {
      state.isFinding = false;
      added.wake();
    }
  }

  function end(): void {
    state.hasEnded = true;
    crew?.dismiss();
    removed.wake();
  }

  atEnd(end);
  const finding = findAll();
  finding.catch(() => undefined); // It is awaited in its turn.
  try {
    while (state.isFinding || waiting.length > 0) {
      const [first] = waiting;
      if (first) {
        yield first.listing ?? sharing.inTurn(first.file);
        waiting.shift();
        removed.wake();
      } else await added.wait();
    }
    await finding;
  } finally {
    end();
  }
}
