// Makes a take that was typed by hand look rehearsed. What it does not understand, it leaves alone.
import { SHELL_CODE, type Turn } from '../../shell/turn.js';
import type { Event } from '../../stream/event.js';
import { sizeOf } from '../../stream/header.js';
import { type Filter, runStep } from '../../stream/recording.js';
import type { Size } from '../../stream/size.js';
import { type Micros, MILLISECOND } from '../../stream/time.js';
import { cutAtTurns, type Piece } from './pieces.js';
import { Removal } from './removal.js';
import { type Key, retype, Scroll, type Waiting, waitingAt, withoutSpaces, writtenSince } from './retyping.js';
import { Splice } from './splice.js';
import { type CommandOptions, NO_COMMANDS, survey } from './survey.js';
import { describeTidying, type Part, type Tally } from './tidy-report.js';

export interface TidyOptions extends CommandOptions {
  /** Also drop the commands that failed. */
  readonly failed?: boolean;
  /** The time between keys; by default the take's own, without its hesitations. */
  readonly typing?: Micros;
  /** The wait at each prompt; by default as it was. */
  readonly pause?: Micros;
  readonly keep?: readonly Part[];
}

const EXIT = /^(?:exit|logout)(?: +\d+)?$/;

/** A turn is held until its fate is known, unless it has more pieces than this. */
const MAX_HELD = 20_000;

/** Events that are closer are the echo of one key. Keys that are further apart than twice the median are a hesitation. */
const ONE_KEY = 15 * MILLISECOND;
const USUAL_KEY = 80 * MILLISECOND;
const SLOWEST_KEY = 250 * MILLISECOND;

const outputOf = (pieces: readonly Piece[], phase: Piece['phase']): string =>
  pieces.map((piece) => (piece.phase === phase && piece.event.code === 'o' ? piece.event.text : '')).join('');

/** The pauses between a line's keys as they were typed, to be used in turn. */
function rhythm(events: readonly Event[]): Micros[] {
  const pauses = events
    .slice(1)
    .map((event, at) => event.time - (events[at]?.time ?? 0))
    .filter((pause) => pause >= ONE_KEY);
  const median = pauses.toSorted((a, b) => a - b)[pauses.length >> 1] ?? 0;
  return pauses.length < 3 ? [USUAL_KEY] : pauses.map((pause) => Math.min(pause, 2 * median, SLOWEST_KEY));
}

class Tidier {
  readonly splice: Splice;
  readonly tally: Tally = { empty: 0, abandoned: 0, exit: 0, failed: [], retyped: 0, left: [] };
  private readonly removal: Removal;
  private readonly scroll: Scroll;
  private readonly lastCommand: Turn | undefined;
  private turn: Turn | undefined;
  /** The turn's pieces so far, until `dropped` is decided. */
  private held: Piece[] = [];
  private dropped: boolean | undefined = false;
  private start = { row: 0, upheavals: 0 };
  private waiting: Waiting | undefined;

  constructor(
    size: Size,
    turns: readonly Turn[],
    private readonly options: TidyOptions,
  ) {
    this.splice = new Splice(size);
    this.removal = new Removal(this.splice, options.warn);
    this.scroll = new Scroll(size);
    this.lastCommand = turns.findLast(({ kind }) => kind === 'command');
  }

  take(piece: Piece): void {
    const { event, turn, phase } = piece;
    if (turn !== this.turn || event.code === 'x') this.decide();
    if (turn !== this.turn) this.begin(turn);
    if (this.dropped === undefined) {
      if (phase !== 'prompt') this.waiting ??= waitingAt(this.scroll, this.start.row);
      // A command's own output need not be seen, and may be long.
      if ((phase === 'output' && turn?.kind === 'command') || this.held.length > MAX_HELD) this.decide();
    }
    if (this.dropped === undefined) this.held.push(piece);
    else this.pass(piece, this.dropped);
    this.scroll.screen.apply(event);
  }

  end(): void {
    this.decide();
    this.removal.endPrompt();
  }

  private begin(turn: Turn | undefined): void {
    this.turn = turn;
    this.dropped = undefined;
    this.waiting = undefined;
    this.start = { row: this.scroll.row, upheavals: this.scroll.upheavals };
  }

  /** The exit status stays, and so does a marker that the user has set. */
  private pass(piece: Piece, drop: boolean, pause?: Micros): void {
    const { event, turn } = piece;
    if (event.code === 'x') {
      this.removal.endPrompt();
      this.splice.keep(event);
      return;
    }
    this.removal.take(piece, drop, pause);
    if (drop && event.code === 'm' && event.text !== turn?.command) this.splice.add(0, 'm', event.text);
  }

  private decide(): void {
    const { turn } = this;
    if (this.dropped !== undefined || !turn) return;
    const held = this.held.splice(0);
    const typing = held.filter(({ phase }) => phase !== 'prompt');
    const firstKey = typing.find(({ event }) => event.code === 'i' || event.code === 'o');
    const promptTime = held.findLast(({ phase }) => phase === 'prompt')?.event.time ?? turn.prompt.time;
    const wait = this.options.pause ?? (firstKey?.event.time ?? promptTime) - promptTime;
    const reason = this.reasonToDrop(turn, held);
    this.dropped = reason !== undefined;
    if (reason === 'failed') this.tally.failed.push(turn.command);
    else if (reason !== undefined) this.tally[reason]++;
    const keys = reason === undefined && turn.kind === 'command' ? this.keysFor(turn, held) : undefined;
    const waitsAfresh = !this.dropped && this.options.pause !== undefined;
    for (const piece of keys ? held.filter(({ phase }) => phase === 'prompt') : held) {
      this.pass(piece, this.dropped, waitsAfresh && piece === firstKey ? wait : undefined);
    }
    if (keys)
      this.type(
        keys,
        typing.map(({ event }) => event),
        wait,
      );
    // The viewer still gets the time to read the last output.
    if (reason === 'exit') {
      this.removal.endPrompt();
      this.splice.linger(wait);
    }
  }

  private reasonToDrop(turn: Turn, held: readonly Piece[]): Exclude<Part, 'typos'> | 'failed' | undefined {
    const { keep = [], failed } = this.options;
    const { kind, command, status } = turn;
    if (kind === 'command') {
      if (turn === this.lastCommand && EXIT.test(command)) return keep.includes('exit') ? undefined : 'exit';
      return failed && status !== undefined && status !== 0 ? 'failed' : undefined;
    }
    const part = kind === 'unfinished' ? (command.trim() === '' || EXIT.test(command) ? 'exit' : 'abandoned') : kind;
    const silent = outputOf(held, 'typing') + outputOf(held, 'output') === '';
    if (keep.includes(part) || (kind === 'unfinished' && silent)) return undefined;
    // Something else may have written here, such as a job in the background, or the screen was cleared.
    const written = this.waiting && this.isUndisturbed(held) ? writtenSince(this.waiting, this.scroll) : undefined;
    const line = written?.replace(/(?:\^C|exit|logout)+$/, '');
    const lines = command
      .replace(/(?:\^C|exit|logout)+$/, '')
      .split('\n')
      .map(withoutSpaces);
    const understood = lines.length === 1 ? line === lines[0] : line?.endsWith(lines.at(-1) ?? '');
    if (!understood) this.tally.left.push(turn.prompt.time);
    return understood ? part : undefined;
  }

  private isUndisturbed(held: readonly Piece[]): boolean {
    return (
      this.scroll.upheavals === this.start.upheavals &&
      held.length <= MAX_HELD &&
      !held.some(({ event }) => event.code === 'r')
    );
  }

  private keysFor({ command, prompt }: Turn, held: readonly Piece[]): Key[] | undefined {
    const typing = outputOf(held, 'typing');
    if (this.options.keep?.includes('typos')) return undefined;
    const keys =
      this.waiting && typing !== '' && this.isUndisturbed(held)
        ? retype(command, this.waiting, this.scroll, typing)
        : undefined;
    if (keys) this.tally.retyped++;
    else this.tally.left.push(prompt.time);
    return keys;
  }

  private type(keys: readonly Key[], events: readonly Event[], wait: Micros): void {
    const { splice } = this;
    this.removal.endPrompt();
    const pauses =
      this.options.typing === undefined ? rhythm(events.filter(({ code }) => code === 'o')) : [this.options.typing];
    const withInput = events.some(({ code }) => code === 'i');
    for (const { code, text } of events) if (!/^[io]$/.test(code) && code !== SHELL_CODE) splice.add(0, code, text);
    for (const [at, { pressed, echo }] of keys.entries()) {
      const pause = at === 0 ? wait : (pauses[(at - 1) % pauses.length] ?? 0);
      if (withInput) splice.add(pause, 'i', pressed);
      splice.add(withInput ? 0 : pause, 'o', echo);
    }
    for (const event of events) splice.replace(event);
    for (const { code, text } of events) if (code === SHELL_CODE) splice.add(0, code, text);
  }
}

/** Retypes each command as it was entered, and drops empty prompts, abandoned lines and the final `exit`. */
export const tidyTake =
  (options: TidyOptions = {}): Filter =>
  async (recording) => {
    const { header, batches, turns } = await survey(recording, options);
    const { warn = () => undefined } = options;
    const commands = turns.filter(({ kind, command }) => kind === 'command' && !EXIT.test(command));
    const unknown = options.failed ? commands.filter(({ status }) => status === undefined).length : 0;
    const tidier = new Tidier(sizeOf(header), turns, options);
    const finish = (): void => {
      tidier.end();
      warn(turns.length === 0 ? `nothing was changed, as ${NO_COMMANDS}` : describeTidying(tidier.tally));
      const advice = turns.some(({ evidence }) => evidence === 'events') ? '' : '; record with trec --commands';
      const { length } = turns.filter(({ kind }) => kind === 'command');
      if (unknown > 0) warn(`the status of ${unknown} of ${length} commands is not known, so those stay${advice}`);
    };
    return {
      header,
      batches: runStep(
        batches,
        tidier.splice.step(
          cutAtTurns(turns, (piece) => tidier.take(piece)),
          finish,
        ),
      ),
    };
  };
