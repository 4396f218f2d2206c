// A terminal's driver puts CR before each LF. Output that never crossed one lacks them, and would show as a staircase.
import { arePlainLines } from '../screen/plain-lines.js';
import type { Damage } from '../stream/damage.js';
import { Event } from '../stream/event.js';
import type { Header } from '../stream/header.js';
import type { Batch, Recording } from '../stream/recording.js';
import { encodeLossless, losslessText } from '../stream/utf8.js';
import type { ReaderContext } from './reader-context.js';

/** The sequences that move the cursor or switch screens. */
const MOVE = /\x1b(?:[78cM]|\[[\d;?]{0,32}[A-DGHdfhlrsu])/;
const CONTROL = new RegExp(`\\r?\\n|\\x08|${MOVE.source}`, 'g');
const BARE_FEED = /\n(?<!\r\n)/g;
/** The start of one of those, at the end of an event. */
const UNFINISHED = /(?:\r|\x1b(?:\[[\d;?]{0,32})?)$/;
const LONGEST_CONTROL = 35;

const ALTERNATE_SCREEN = /^\x1b\[\?(?:\d*;)*(?:47|1047|1049)(?:;\d*)*[hl]$/;
/** A cursor address or a scroll region. The top left corner is none, as clear(1) goes there. */
const ADDRESS = /^\x1b\[(?![01]?(?:;[01]?)?[Hfdr])[\d;]+[Hfdr]$/;

const TOP_LEFT = /^\x1b\[[01]?(?:;[01]?)?[Hf]$/;

/** After so many lines of text in a row with no cursor move, a program has stopped drawing. */
const PLAIN_LINES = 3;

/** Follows output, and puts CR before each LF except where a full-screen program means it as a step down. */
class LineEnds {
  /** What the first line ends tell. One CR LF is not enough, as `docker run -t` leaves that among bare ones. */
  hadTerminal: boolean | undefined;
  mendedLines = 0;
  private sawReturn = false;
  private alternate = false;
  /** How many more plain lines may pass as drawing, since the last address. */
  private drawing = 0;
  private savedDrawing = 0;
  private addressed = false;
  private moved = false;
  private atLineStart = true;
  /** It has been passed on already, and is kept only to be recognised. */
  private unfinished = '';

  /** A log goes on after a program that was killed on the alternate screen, so that alone protects no LF in one. */
  constructor(private readonly isLog: boolean) {}

  mend(more: string): string {
    const text = this.unfinished + more;
    const mended =
      this.isLog && !this.addressed && !this.alternate ? this.mendText(text) : this.mendAmongControls(text);
    const passed = this.unfinished.length;
    this.unfinished = UNFINISHED.exec(text.slice(-LONGEST_CONTROL))?.[0] ?? '';
    if (text !== '') this.atLineStart = text.endsWith('\n');
    return mended.slice(passed);
  }

  /** While nothing draws, every line end of a log is mended, and none needs a closer look. */
  private mendText(text: string): string {
    if (arePlainLines(text)) return text;
    return MOVE.test(text) ? this.mendAmongControls(text) : text.replace(BARE_FEED, '\r\n');
  }

  private mendAmongControls(text: string): string {
    return text.replace(CONTROL, (control: string, at: number) => {
      if (control.endsWith('\n')) return this.endLine(control, at === 0 ? this.atLineStart : text[at - 1] === '\n');
      this.follow(control);
      return control;
    });
  }

  private endLine(end: string, empty: boolean): string {
    if (this.addressed && !this.moved && !empty) {
      this.drawing--;
      this.addressed = this.drawing > 0;
    }
    this.moved = false;
    const bare = end === '\n';
    // A program that has done drawing leaves the cursor at the start of a new line.
    if (!bare && !this.alternate) this.drawing = Math.min(this.drawing, 1);
    else if (!bare) this.draw(PLAIN_LINES);
    const mends = bare && !this.addressed && (this.isLog || !this.alternate);
    if (bare || this.sawReturn) this.hadTerminal ??= !mends;
    this.sawReturn ||= !bare;
    if (mends) this.mendedLines++;
    return mends ? '\r\n' : end;
  }

  private follow(control: string): void {
    if (control === '\x1b7' || control === '\x1b[s') this.savedDrawing = this.addressed ? PLAIN_LINES : 0;
    else if (control === '\x1b8' || control === '\x1b[u') this.draw(this.savedDrawing);
    else if (control === '\x1bc' || ALTERNATE_SCREEN.test(control)) {
      this.alternate = control.endsWith('h');
      this.draw(0);
    } else if (ADDRESS.test(control)) this.draw(PLAIN_LINES);
    else if (this.drawsWith(control)) this.draw(PLAIN_LINES);
  }

  private drawsWith(control: string): boolean {
    return !/[hl]$/.test(control) && (this.addressed || (this.alternate && !TOP_LEFT.test(control)));
  }

  private draw(lines: number): void {
    this.drawing = lines;
    this.addressed = lines > 0;
    this.moved = true;
  }
}

function mendEvent(event: Event, ends: LineEnds): Event {
  if (event.code !== 'o') return event;
  const text = ends.mend(losslessText(event));
  return event.bytes ? Event.fromBytes(event.time, 'o', encodeLossless(text)) : event.withText(text);
}

async function* mendLog(batches: AsyncIterable<Batch>): AsyncGenerator<Batch> {
  const ends = new LineEnds(true);
  for await (const batch of batches) yield batch.map((event) => mendEvent(event, ends));
}

/** The first line ends tell whether there was a terminal. If so, nothing after them is looked at. */
async function* mendRecording(batches: AsyncIterable<Batch>): AsyncGenerator<Batch> {
  const ends = new LineEnds(false);
  const hadTerminal = (): boolean => ends.hadTerminal === true;
  for await (const batch of batches) {
    if (hadTerminal()) yield batch;
    else yield batch.map((event) => (hadTerminal() ? event : mendUnlessTerminal(event, ends)));
  }
}

function mendUnlessTerminal(event: Event, ends: LineEnds): Event {
  const mended = mendEvent(event, ends);
  return ends.hadTerminal ? event : mended;
}

/** Leaves a recording as it is, and says so if it starts as a staircase. */
async function* noteStaircase(batches: AsyncIterable<Batch>, damage: Damage, advice: string): AsyncGenerator<Batch> {
  const ends = new LineEnds(false);
  const isOpen = (): boolean => ends.hadTerminal !== true && ends.mendedLines < PLAIN_LINES;
  for await (const batch of batches) {
    for (const event of batch) {
      if (!isOpen()) break;
      mendEvent(event, ends);
    }
    if (ends.hadTerminal === false && ends.mendedLines >= PLAIN_LINES)
      damage.noticeOnce(undefined, `its lines end without CR, and show as a staircase; ${advice}`);
    yield batch;
  }
}

/** Says that the bytes are a terminal's own, so that later commands of a pipeline leave them alone too. */
export const withExactLineEnds = (header: Header): Header => ({
  ...header,
  termpipe: { ...header.termpipe, line_ends: 'exact' },
});

/** A terminal's recorder notes when it ran which command on which terminal. Its bare LFs are what the user saw. */
const isFromTerminal = ({ timestamp, command, env }: Header): boolean =>
  timestamp !== undefined && command !== undefined && env?.TERM !== undefined;

/**
 * A log is always mended, and any other recording only to be shown. Mending twice changes nothing more, and so a
 * command gives the same on a file as at the end of a pipeline.
 */
export function mendLineEnds(
  { header, batches }: Recording,
  isLog: boolean,
  { options, damage }: ReaderContext,
): AsyncIterable<Batch> {
  const shown = options.shown ?? options.raw === 'shown';
  if (shown && options.from === 'raw') return noteStaircase(batches, damage, 'a log is mended only without --from raw');
  if (header.termpipe?.line_ends === 'exact') return batches;
  if (isLog) return mendLog(batches);
  if (!shown) return batches;
  if (!isFromTerminal(header)) return mendRecording(batches);
  return noteStaircase(batches, damage, 'if it had no terminal, pipe it through tconvert --to raw first');
}
