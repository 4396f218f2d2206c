// Marks the secrets in a program's output: on the screen, in text that never stayed there, and in hidden strings.
import { ChangingText, CONTEXT_ROWS } from '../match/changing-text.js';
import { joinWrappedRows, readable, STRING } from '../match/readable.js';
import { BORDER, MAX_PADDING } from '../match/screen-text.js';
import { type Found, StreamSearch } from '../match/stream-search.js';
import { TracedText } from '../match/traced-text.js';
import { wholeLength } from '../screen/escapes.js';
import { moveTo } from '../screen/paint.js';
import { type PlainLines, plainLines, withoutColours } from '../screen/plain-lines.js';
import { MIB } from '../stream/limits.js';
import type { Size } from '../stream/size.js';
import { type Micros, MILLISECOND } from '../stream/time.js';
import type { Finder } from './finder.js';
import { HiddenStrings } from './hidden-strings.js';
import { Marker } from './marker.js';
import type { Marks } from './marks.js';
import type { Place, Secret, Span } from './secret.js';

/** An unfinished string that is longer than this is read as if it had ended. */
const MAX_UNFINISHED = 4 * MIB;

/** How much of an unfinished line is read again with the next event. */
const MAX_OPEN_LINE = 1024;

/** Output that pauses for this long may have waited for a person. */
const WAIT = 100 * MILLISECOND;

export interface Piece {
  readonly time: Micros;
  readonly text: string;
}

export type Report = (secret: Secret, place: Place, time: Micros) => void;

export class OutputMarker {
  /** How much output there has been. */
  length = 0;
  /** The output before this has surely left the screen, and so will get no more marks. */
  gone = 0;
  private time: Micros = 0;
  private readonly changing: ChangingText;
  private readonly marker: Marker;
  private readonly strings: HiddenStrings;
  private readonly search: StreamSearch | undefined;
  /** Matches of the user's patterns that the screen has not come to yet, the last first. */
  private matches: Found[] = [];
  /** The end of the output: its last line as far as it has been read, and then an unfinished sequence. */
  private openLine = '';
  private unfinished = '';
  private undecidedOnScreen = Infinity;

  /** Unless `skips`, every line goes through the emulator. That gives the same result. */
  constructor(
    size: Size,
    private readonly finder: Finder,
    readonly marks: Marks,
    report: Report,
    private readonly skips = true,
  ) {
    this.marker = new Marker(finder, marks, (secret) => report(secret, 'screen', this.time));
    this.strings = new HiddenStrings(finder, marks, (secret) => report(secret, 'hidden string', this.time));
    this.changing = new ChangingText(size, (texts) => this.look(texts));
    const matchers = finder.patterns.all.map(({ matcher }) => matcher);
    this.search = matchers.length > 0 ? new StreamSearch(matchers) : undefined;
  }

  /** Where a string starts that has not ended. Nothing of it shows, and it cannot be judged yet. */
  get openString(): number {
    return STRING.test(this.unfinished) ? this.length - this.unfinished.length : Infinity;
  }

  /** Where a match of the user's patterns may have started that cannot be told by its start. */
  get undecided(): number {
    const spansLines = this.search && /[\r\n]./.test(this.search.undecided);
    return Math.min(this.undecidedOnScreen, spansLines ? this.search.settled : Infinity);
  }

  /** The cursor's row, up to its last character. */
  get cursorLine(): string {
    const { screen } = this.changing;
    return screen.line(screen.cursor.row, { styled: false }).text;
  }

  get onAlternate(): boolean {
    return this.changing.screen.onAlternate;
  }

  /** Takes neighbouring output events. Each is a frame. */
  write(pieces: readonly Piece[]): void {
    const base = this.length;
    const output = pieces.map(({ text }) => text).join('');
    if (this.search) this.addMatches(this.search.push(pieces.map(({ text }) => joinWrappedRows(text)).join('')));
    const runs = this.skips ? plainLines(output, this.changing.screen.size.rows + CONTEXT_ROWS) : undefined;
    let run = runs?.next().value;
    let at = 0;
    let end = 0;
    for (const { time, text } of pieces) {
      if (time - this.time >= WAIT && this.openLine.includes(':') && !this.onAlternate)
        this.finder.prompts.waitedAt(this.cursorLine);
      this.finder.prompts.notice(text);
      this.time = time;
      end += text.length;
      while (at < end) {
        if (run?.start === at) {
          if (this.skip(base, output, run)) at = run.end;
          run = runs?.next().value;
          continue;
        }
        const stop = Math.min(end, run?.start ?? end);
        this.feed(base + at, output.slice(at, stop));
        at = stop;
      }
    }
    this.length = base + output.length;
  }

  resize(size: Size): void {
    this.changing.resize(size);
  }

  end(): void {
    this.addMatches(this.search?.push('', true) ?? []);
    this.changing.end();
    this.readStream(this.length, '', true);
    this.markMatches(Infinity);
    this.changing.end();
  }

  private look(texts: readonly TracedText[]): boolean {
    this.undecidedOnScreen = Infinity;
    for (const text of texts) {
      this.finder.identity?.noticePrompts(text.text);
      const index =
        text.cursor === undefined || !this.search ? undefined : this.finder.undecided(text.text, text.cursor);
      const origin = index === undefined ? -1 : text.originAt(index);
      if (origin >= 0) this.undecidedOnScreen = Math.min(this.undecidedOnScreen, origin);
    }
    return this.marker.look(texts) || this.undecidedOnScreen < Infinity;
  }

  /** Plain lines read on the screen as they do in the stream. If they hold nothing, it needs only the first and last. */
  private skip(base: number, output: string, { start, from, to, end }: PlainLines): boolean {
    const { size, scrollsPlainly } = this.changing.screen;
    if (!scrollsPlainly) return false;
    // A key that began above goes on in lines that say nothing by themselves.
    const text = [this.changing.linesAbove(), withoutColours(output.slice(start, end))].join('\n');
    this.finder.identity?.noticePrompts(text);
    if (BORDER.test(text) || this.finder.find(text).length + this.finder.find(joints(text, size.cols)).length > 0)
      return false;
    this.changing.write(base + start, output.slice(start, from).toWellFormed());
    this.changing.write(base + to, output.slice(to, end).toWellFormed());
    this.gone = base + to;
    return true;
  }

  private feed(origin: number, text: string): void {
    const { version } = this.finder;
    this.changing.write(origin, text.toWellFormed());
    this.readStream(origin, text, false);
    this.markMatches(origin + text.length);
    if (this.finder.version !== version) this.changing.readAll();
    if (this.marker.exposed.size > 0) this.coverExposed(origin + text.length);
  }

  /** Finds hidden strings, and text that was overwritten before any frame showed it. */
  private readStream(origin: number, more: string, last: boolean): void {
    const goesOn =
      this.unfinished.length > MAX_OPEN_LINE && !/[\x07\n\x18\x1a\x1b]/.test(this.unfinished.slice(-1) + more);
    const fresh = this.unfinished + joinWrappedRows(more);
    const forced = last || fresh.length > MAX_UNFINISHED;
    const whole = forced ? fresh.length : goesOn ? 0 : wholeLength(fresh);
    const traffic = this.openLine + fresh.slice(0, whole);
    const start = origin - this.unfinished.length - this.openLine.length;
    this.unfinished = fresh.slice(whole);
    if (whole === 0 && !last) return;
    const { text, strings, lastLine } = readable(traffic, start);
    this.openLine = traffic.length - lastLine > MAX_OPEN_LINE ? '' : traffic.slice(lastLine);
    const spans = this.finder
      .find(text.text, last ? undefined : text.text.length)
      .filter(({ tentative }) => !tentative);
    for (const span of this.unjudged(text, spans)) this.marker.mark(text, span);
    for (const string of strings) this.strings.look(string.body, string.origin);
  }

  /** A piece of a line can look like a secret though the line does not. Where the screen shows it, the screen decides. */
  private unjudged(text: TracedText, spans: readonly Span[]): Span[] {
    let cells: ReadonlyMap<number, unknown> | undefined;
    const shows = (index: number): boolean => {
      cells ??= this.changing.cells();
      return text.text[index] === '\t' || cells.has(text.originAt(index));
    };
    return spans.filter(({ start, end }) => {
      const unmarked = Array.from({ length: end - start }, (_, at) => start + at).filter(
        (index) => !this.marks.get(text.originAt(index)),
      );
      return unmarked.length > 0 && ![text.text.lastIndexOf('\n', start) + 1, ...unmarked].every(shows);
    });
  }

  private addMatches(found: readonly Found[]): void {
    const endOf = ({ parts }: Found): number => parts.at(-1)?.end ?? 0;
    this.matches = [...this.matches, ...found].sort((a, b) => endOf(b) - endOf(a));
  }

  /** The user's patterns also match the stream, where they can span any number of lines. */
  private markMatches(upTo: number): void {
    for (
      let match = this.matches.at(-1);
      match && (match.parts.at(-1)?.end ?? 0) <= upTo;
      match = this.matches.at(-1)
    ) {
      this.matches.pop();
      const text = new TracedText();
      for (const part of match.parts) text.addFrom(part.text, part.start);
      const isNew = match.parts.some(
        ({ start, end }) => !this.marks.get(start)?.secret || !this.marks.get(end - 1)?.secret,
      );
      if (isNew && !this.finder.isExempt(match.text))
        this.marker.mark(text, { rule: match.replacement ?? '', start: 0, end: text.text.length, secretStart: 0 });
    }
  }

  /** Draws stars over what had gone out before it was recognised, so that no later frame shows it. */
  private coverExposed(origin: number): void {
    const { screen } = this.changing;
    const { exposed } = this.marker;
    // A replacement of another width has moved the text.
    if (this.marks.replacement !== undefined) exposed.clear();
    if (!screen.drawsPlainly || exposed.size === 0) return;
    let drawing = '';
    let next = '';
    for (const [at, { row, column }] of this.changing.cells()) {
      const cell = exposed.get(at);
      if (!cell) continue;
      drawing += (moveTo(column, row) === next ? '' : moveTo(column, row)) + cell.shown;
      next = moveTo(column + cell.shown.length, row);
      this.marks.set(at, cell.mark);
    }
    exposed.clear();
    if (drawing !== '') this.marks.add(origin, drawing + moveTo(screen.cursor.column, screen.cursor.row));
  }
}

/** Each line that reaches the right edge, joined to the next, as the screen would read them. */
function joints(lines: string, cols: number): string {
  let result = '';
  for (let start = 0, end = lines.indexOf('\r'); end >= 0; end = lines.indexOf('\r', start)) {
    const room = (cols - ((end - start) % cols)) % cols;
    if (end > start && room <= MAX_PADDING) {
      const next = /^ *(?:\d+:? +)?(.*)/.exec(lines.slice(end + 2, end + 2 + cols))?.[1] ?? '';
      result += `${lines.slice(end - Math.min(cols, end - start), end)}${next}\n`;
    }
    start = end + 2;
  }
  return result;
}
