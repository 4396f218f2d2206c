// Takes a recording apart into the things that tell of turns: signals, line feeds, pauses and our own events.
import { SEQUENCE, WholeSequences } from '../screen/escapes.js';
import { isNarrow } from '../screen/narrow-lines.js';
import { type Passage, type ScrollStep, textOfPassage } from '../screen/passages.js';
import { withoutColours } from '../screen/plain-lines.js';
import type { Event } from '../stream/event.js';
import { type Header, sizeOf } from '../stream/header.js';
import { parseSize, type Size } from '../stream/size.js';
import type { Micros } from '../stream/time.js';
import { MARK, parseMark } from './marks.js';
import { WAIT } from './prompt-judge.js';
import { RecentOutput } from './recent-output.js';
import { Session } from './session.js';
import { ShellScreen } from './shell-screen.js';
import { TurnList } from './turn-list.js';
import { SHELL_CODE, type Turn } from './turn.js';

export interface TurnOptions {
  /** Matches the prompt on the row where commands are typed, in place of all guessing. */
  readonly prompt?: RegExp;
}

const SIGNAL = String.raw`${MARK.source}|\x1b\[\?2004([hl])`;

const SIGNS = ['$', '❯', '➜'];

/** Where the output must be stopped for a look, by how closely the session is watching. */
const STOPS = {
  signals: new RegExp(SIGNAL, 'g'),
  signs: new RegExp(`${SIGNAL}|[${SIGNS.join('')}]`, 'g'),
  lines: new RegExp(String.raw`${SIGNAL}|\n`, 'g'),
  all: new RegExp(String.raw`${SIGNAL}|${SEQUENCE.source}|[^]`, 'gu'),
};

/** `WholeSequences` spells these with ESC, which would shift offsets. They are too rare to follow. */
const C1 = /[\x80-\x9f]/g;

class TurnFinder implements ScrollStep<Turn> {
  private readonly sequences = new WholeSequences();
  private readonly recent = new RecentOutput();
  private readonly turns = new TurnList(this.recent);
  private readonly view: ShellScreen;
  private readonly session: Session;
  private received = 0;
  private lastOutput: Micros = 0;

  constructor(header: Header, { prompt }: TurnOptions) {
    const pattern = prompt && new RegExp(prompt.source, prompt.flags.replace(/[gy]/g, ''));
    this.view = new ShellScreen(sizeOf(header));
    this.session = new Session(this.view, this.recent, this.turns, pattern);
  }

  /** Unfinished sequences are held back here, and never reach the screen. */
  get screen(): { size: Size; scrollsPlainly: boolean } {
    const { size, scrollsPlainly } = this.view.screen;
    return { size, scrollsPlainly: scrollsPlainly && this.sequences.pending === '' };
  }

  event(event: Event, out: Turn[]): void {
    this.turns.out = out;
    this.recent.time = event.time;
    if (event.code === 'o') this.output(event);
    else if (event.code === 'r') this.view.screen.resize(parseSize(event.text));
    else if (event.code === 'i') this.session.input(event.text);
    else if (event.code === SHELL_CODE) this.session.told(event.text);
  }

  /** Passes over lines that the session would not look at twice: with no sign, and no pause after a possible prompt. */
  pass(passage: Passage): boolean {
    const { session, received } = this;
    const { output, start, end } = passage;
    const text = textOfPassage(passage);
    const isIdle =
      session.watching === 'signals' || (session.watching === 'signs' && !SIGNS.some((sign) => text.includes(sign)));
    if (!isIdle || this.view.screen.onAlternate) return false;
    let latest = this.lastOutput;
    let lastWait: number | undefined;
    for (let at = start; at < end; at = output.endAt(at)) {
      const time = output.timeAt(at);
      if (time > latest && !this.ignoresPause(text, at - start)) return false;
      if (time - latest >= WAIT) lastWait = received + at - start;
      latest = time;
    }
    if (lastWait !== undefined) session.waitedAt(lastWait);
    this.recent.add(text, (index) => output.timeAt(start + index));
    this.lastOutput = latest;
    this.received += text.length;
    session.offset = this.received;
    return true;
  }

  end(out: Turn[]): void {
    this.turns.out = out;
    this.session.end(this.received);
  }

  private ignoresPause(lines: string, at: number): boolean {
    if (at === 0 || lines[at - 1] === '\n' || lines[at - 1] === '\r') return this.session.ignoresPause('');
    const before = withoutColours(lines.slice(lines.lastIndexOf('\n', at - 1) + 1, at));
    return isNarrow(before) && before.length < this.view.screen.size.cols && this.session.ignoresPause(before);
  }

  private output({ text, time }: Event): void {
    if (text === '') return;
    const { session } = this;
    this.recent.add(text);
    if (time > this.lastOutput) session.paused(time - this.lastOutput);
    this.lastOutput = time;
    this.received += text.length;
    const whole = this.sequences.push(text.replace(C1, '\0'));
    const base = this.received - this.sequences.pending.length - whole.length;
    for (let at = 0; at < whole.length;) {
      const stops = STOPS[session.watching];
      stops.lastIndex = at;
      const stop = stops.exec(whole);
      this.write(base + at, whole.slice(at, stop?.index));
      if (!stop) break;
      const [token, mark, paste] = stop;
      at = stop.index + token.length;
      if (token === '\n') session.leavingRow();
      this.write(base + stop.index, token);
      if (mark !== undefined) session.marked(parseMark(mark), base + stop.index);
      else if (paste === 'h') session.pasteOn(base + stop.index);
      else if (paste === 'l') session.pasteOff();
      else session.passed(token);
    }
  }

  private write(offset: number, text: string): void {
    if (text === '') return;
    this.view.screen.writeFrom(offset, text);
    this.session.offset = offset + text.length;
  }
}

/** Streaming, in bounded memory. Gives each turn once it has ended, in order; turns tile the output from the first prompt on. */
export const findTurns = (header: Header, options: TurnOptions = {}): ScrollStep<Turn> =>
  new TurnFinder(header, options);
