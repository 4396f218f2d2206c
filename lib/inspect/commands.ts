// The commands in a recording, with their times and what they printed.
import { runScrolling } from '../screen/passages.js';
import { smallPieces } from '../screen/small-pieces.js';
import { Transcript } from '../screen/transcript.js';
import { findTurns } from '../shell/find-turns.js';
import type { Turn } from '../shell/turn.js';
import { Event } from '../stream/event.js';
import { type Header, sizeOf } from '../stream/header.js';
import { type Batch, type Recording, sizeAfter } from '../stream/recording.js';
import { type Micros, MILLISECOND } from '../stream/time.js';
import { sleep } from '../stream/wakeup.js';
import { HeldEvents } from './held-events.js';

export interface ShellCommand {
  /** Commands count from 1. */
  readonly number: number;
  /** When it was entered. */
  readonly start: Micros;
  /** From then until the next prompt, or the end of the recording. */
  readonly duration: Micros;
  /** The start by the calendar, if the header has a timestamp. */
  readonly date: Date | undefined;
  readonly command: string;
  readonly status: number | undefined;
  readonly cwd: string | undefined;
}

export interface CommandInRecording {
  readonly command: ShellCommand;
  /** The lines that it printed. They can be read once, and only before the next command is. */
  readonly printed: () => AsyncIterable<string[]>;
  /** Whether it went to the alternate screen. This reads what it printed, so ask for only one of the two. */
  readonly wasFullScreen: () => boolean;
}

export interface CommandOptions {
  readonly prompt?: RegExp;
  /** Keep the output, for `printed` and `wasFullScreen`. A long one waits on disk. */
  readonly output?: boolean;
}

const TO_ALTERNATE = /\x1b\[\?(?:47|104[79])[h;]/;

/** Yields each turn once its events are in `held`. */
async function* turnsOf(
  { header, batches }: Recording,
  prompt: RegExp | undefined,
  held: HeldEvents | undefined,
): AsyncGenerator<Turn> {
  async function* holding(): AsyncGenerator<Batch> {
    for await (const batch of batches) {
      held?.add(batch);
      yield batch;
    }
  }
  for await (const turns of runScrolling(holding(), findTurns(header, { prompt }))) yield* turns;
}

/** Lets signals and timers have their turns. */
async function* unhurried(batches: Iterable<Batch>): AsyncGenerator<Batch> {
  let count = 0;
  for (const batch of batches) {
    yield batch;
    if (++count % 16 === 0) await sleep(0);
  }
}

function dateOf({ timestamp = NaN }: Header, time: Micros): Date | undefined {
  const date = new Date(timestamp * 1000 + time / MILLISECOND);
  return Number.isNaN(date.getTime()) ? undefined : date;
}

export async function* commandsOf(
  recording: Recording,
  { prompt, output: keeps }: CommandOptions,
): AsyncGenerator<CommandInRecording> {
  const held = new HeldEvents();
  let size = sizeOf(recording.header);
  function* take(offset: number): Generator<Batch> {
    for (const batch of held.takeUpTo(offset, true)) {
      size = sizeAfter(batch, size);
      yield batch;
    }
  }
  const skipTo = (offset: number): void => {
    const batches = take(offset);
    while (!batches.next().done);
  };
  async function* printedUpTo(offset: number): AsyncGenerator<string[]> {
    const transcript = new Transcript(size, { styled: false });
    for await (const lines of runScrolling(unhurried(take(offset)), transcript, smallPieces))
      yield lines.map(({ text }) => text);
  }
  const entersAlternate = (offset: number): boolean => {
    let text = '';
    let entered = false;
    for (const batch of take(offset)) {
      for (const event of batch) {
        if (event.code !== 'o' || entered) continue;
        text = text.slice(-'\x1b[?1049'.length) + event.text;
        entered = TO_ALTERNATE.test(text);
      }
    }
    return entered;
  };
  try {
    for await (const { number, command, status, cwd, output, end } of turnsOf(
      recording,
      prompt,
      keeps ? held : undefined,
    )) {
      skipTo(output.offset);
      if (number === undefined) continue;
      // The point's own time is that of the first output, for which a slow command keeps us waiting.
      const start = output.reached;
      yield {
        command: {
          number,
          start,
          duration: end.time - start,
          date: dateOf(recording.header, start),
          command,
          status,
          cwd,
        },
        printed: () => printedUpTo(end.offset),
        wasFullScreen: () => entersAlternate(end.offset),
      };
    }
  } finally {
    held.close();
  }
}

/** Adds a marker, labelled with the command, before the event that brings the prompt of each that is wanted. */
export async function* withCommandMarkers(
  recording: Recording,
  prompt: RegExp | undefined,
  wanted: (turn: Turn) => boolean,
): AsyncGenerator<Batch> {
  const held = new HeldEvents();
  try {
    for await (const turn of turnsOf(recording, prompt, held)) {
      yield* held.takeUpTo(turn.prompt.offset, false);
      if (turn.kind === 'command' && wanted(turn)) yield [Event.of(turn.prompt.time, 'm', turn.command)];
      yield* held.takeUpTo(turn.end.offset, false);
    }
    yield* held.takeUpTo(Infinity, false);
  } finally {
    held.close();
  }
}
