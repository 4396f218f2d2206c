// Plays a recording to the user's terminal, with keys, or to a pipe.
import { inForeground } from '../pty/process-state.js';
import { Tty } from '../pty/tty.js';
import { WholeSequences } from '../screen/escapes.js';
import { withoutQueries } from '../screen/queries.js';
import { sizeOf } from '../stream/header.js';
import type { Position } from '../stream/position.js';
import type { Chunk, Recording } from '../stream/recording.js';
import { encodeLossless } from '../stream/utf8.js';
import { Controls } from './controls.js';
import { Player, type PlayerOptions } from './player.js';
import { View } from './view.js';

export interface PlayOptions extends Omit<PlayerOptions, 'write' | 'seekable'> {
  readonly startAt?: Position;
  readonly paused?: boolean;
  readonly status?: boolean;
  readonly raw?: boolean;
  /** Where the output goes if standard output is no terminal. */
  readonly pipe?: (chunk: Chunk) => unknown;
  /** Registers work for every way out. */
  readonly onExit: (cleanup: () => void) => void;
}

const STATUS_INTERVAL_MS = 100;

async function start(player: Player, startAt: Position | undefined, paused: boolean): Promise<void> {
  if (startAt) await player.seek(startAt);
  await (paused ? player.ended() : player.play());
}

async function toPipe(recording: Recording, write: (chunk: Chunk) => unknown, options: PlayOptions): Promise<Player> {
  const sequences = new WholeSequences();
  const player = new Player(recording, {
    ...options,
    pauseOnMarkers: false,
    seekable: Boolean(options.startAt) || (options.loop ?? 1) !== 1,
    clears: false,
    write: (text) => write(encodeLossless(options.raw ? text : withoutQueries(sequences.push(text)))),
  });
  await start(player, options.startAt, false).finally(() => player.stop());
  return player;
}

async function toTerminal(recording: Recording, terminal: Tty, options: PlayOptions): Promise<Player> {
  const hasKeys = inForeground();
  if (hasKeys) terminal.enterRaw({ signals: true });
  const view = new View(terminal, sizeOf(recording.header), options);
  const player = new Player(recording, {
    ...options,
    pauseOnMarkers: hasKeys && options.pauseOnMarkers,
    write: (text) => view.write(text),
  });
  const failures: unknown[] = [];
  const controls = new Controls(player, view, options.status ?? false, (error) => {
    failures.push(error);
    player.stop();
  });
  const ticker = options.status ? setInterval(() => controls.refresh(), STATUS_INTERVAL_MS) : undefined;
  const leave = (): void => {
    clearInterval(ticker);
    player.stop();
    view.close();
    terminal.close();
  };
  options.onExit(leave);
  player.on('seek', () => view.emulate()).on('resize', (size) => view.resize(size));
  terminal.onResize(() => view.refresh());
  if (hasKeys) {
    terminal
      .input()
      .setEncoding('utf8')
      .on('data', (keys: string) => controls.press(keys));
    terminal.listen('SIGTSTP', () => {
      const { paused } = player;
      player.pause();
      view.lend(() => terminal.suspend());
      // After the terminal has been made raw again.
      setImmediate(() => view.setPanel([]));
      if (!paused) setImmediate(() => controls.press(' '));
    });
  }
  controls.refresh();
  await start(player, options.startAt, hasKeys && options.paused === true).finally(leave);
  if (failures.length > 0) throw failures[0];
  return player;
}

/** Returns how many frames were played. */
export async function play(recording: Recording, options: PlayOptions): Promise<number> {
  const terminal = options.pipe ? undefined : Tty.open(1);
  const write = options.pipe ?? ((chunk: Chunk) => process.stdout.write(chunk));
  return (await (terminal ? toTerminal(recording, terminal, options) : toPipe(recording, write, options))).played;
}
