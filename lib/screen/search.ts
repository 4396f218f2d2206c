// Searches what the screen showed. A hit is a line that matches, from when it appears until it goes.
import type { Event } from '../stream/event.js';
import { isCutShort } from '../stream/joined-output.js';
import type { Size } from '../stream/size.js';
import { type Micros, SECOND } from '../stream/time.js';
import { ChangedRows } from './changed-rows.js';
import type { ScreenListener } from './listener.js';
import { readNarrowLines } from './narrow-lines.js';
import type { Passage, ScrollStep } from './passages.js';
import { type LineForm, Screen } from './screen.js';

export interface Hit {
  /** When the match appeared. */
  readonly time: Micros;
  /** The whole line, with its wrapped rows joined. */
  readonly line: string;
}

/** A line of the normal screen that comes back this soon was only redrawn. */
const REDRAW_TIME = SECOND;
const MAX_REMEMBERED = 10_000;

/** At least this much of a line that has begun to scroll off is kept, and at most twice as much. */
const MAX_CARRIED = 65_536;

const UNWRAPPED: LineForm = { styled: false, unwrap: true };

/** A line on the screen. `row` is its first, and negative once that has scrolled off. */
interface Shown {
  row: number;
  text: string;
  /** False only for a line that is still being edited, and whose match has been rubbed out. */
  matches: boolean;
}

/** A hit on a line that may still be written or corrected. */
interface Growing {
  readonly shown: Shown;
  time: Micros;
  /** The line before it last began to shrink, which is the hit if the match is rubbed out for good. */
  longest: string;
  /** What the line was when it was last a hit, if it has been one. */
  readonly told?: string;
}

/** Whether one text is the other with something put in or taken out at one place, after a start that they share. */
function isEdit(before: string, after: string): boolean {
  const shorter = before.length < after.length ? before : after;
  const longer = before.length < after.length ? after : before;
  let same = 0;
  while (same < shorter.length && shorter[same] === longer[same]) same++;
  return same > 0 && longer.endsWith(shorter.slice(same));
}

/** What is known of one of the two screens. */
class Memory {
  shown: Shown[] = [];
  /** When each line that matched went away. */
  readonly gone = new Map<string, Micros>();

  forget({ text }: Shown, time: Micros): void {
    if (this.gone.size >= MAX_REMEMBERED) this.gone.clear();
    this.gone.set(text, time);
  }

  wasRedrawn(text: string, time: Micros): boolean {
    return this.gone.size > 0 && time - (this.gone.get(text) ?? -Infinity) <= REDRAW_TIME;
  }
}

export class Search implements ScrollStep<Hit> {
  readonly screen: Screen;
  private readonly changes = new ChangedRows();
  private readonly normal = new Memory();
  private memory = this.normal;
  /** The start of the top line, and how many rows it had. */
  private carried = { text: '', rows: 0 };
  private growing: Growing | undefined;
  private time: Micros = 0;
  private out: Hit[] = [];

  /** Unless `atOnce`, a hit is held back until its line is complete. */
  constructor(
    size: Size,
    private readonly pattern: RegExp,
    private readonly atOnce = false,
  ) {
    const wipe = (): void => {
      this.scan();
      this.carried = { text: '', rows: 0 };
      this.changes.markAll();
    };
    const listener: ScreenListener = {
      scrolling: (row) => this.leaving(row),
      scrolled: (cursorRow) => this.scrolled(cursorRow),
      shifted: () => this.changes.markAll(),
      clearing: wipe,
      resetting: wipe,
      switching: wipe,
    };
    this.screen = new Screen(size, { listener, changes: this.changes });
  }

  get onAlternate(): boolean {
    return this.screen.onAlternate;
  }

  event(event: Event, out: Hit[]): void {
    this.time = event.time;
    this.out = out;
    if (event.code === 'r') this.changes.markAll();
    this.screen.apply(event);
    if (!isCutShort(event)) this.look();
  }

  /** A line that came whole shows in one form only, and so is searched as it stands in the output. */
  pass(passage: Passage, out: Hit[]): boolean {
    const { screen, pattern } = this;
    if (screen.onAlternate) return false;
    const { output } = passage;
    const { cols, rows } = screen.size;
    let isBehind = true;
    this.out = out;
    readNarrowLines(passage, screen, {
      take: (text, start, end) => {
        const spaced = text.endsWith(' ');
        if (output.endAt(start) < end || text.length > cols * (spaced ? 1 : rows - 1)) return false;
        if (isBehind) this.look();
        isBehind = false;
        const line = spaced ? text.trimEnd() : text;
        if (line === '' || !(line.search(pattern) >= 0 || (spaced && `${line} `.search(pattern) >= 0))) return true;
        const time = output.timeAt(start);
        if (!this.normal.wasRedrawn(line, time)) out.push({ time, line });
        return true;
      },
      emulate: (event) => {
        this.event(event, out);
        isBehind = true;
      },
    });
    return true;
  }

  end(out: Hit[]): void {
    this.out = out;
    this.release();
  }

  /** Lines are trimmed, but a prompt is also sought with the space that was written after it. */
  private matches(text: string, lastRow: number): boolean {
    const { pattern } = this;
    return text.search(pattern) >= 0 || (`${text} `.search(pattern) >= 0 && this.screen.endsInSpace(lastRow));
  }

  private look(): void {
    this.scan();
    if (this.growing && this.growing.shown.row !== this.startOf(this.screen.cursor.row)) this.release();
  }

  private release(): void {
    if (!this.growing) return;
    const { shown, time, longest, told } = this.growing;
    this.growing = undefined;
    const line = shown.matches ? shown.text : longest;
    if (line !== told) this.out.push({ time, line });
  }

  private startOf(row: number): number {
    let start = row;
    while (start > 0 && this.screen.isWrapped(start)) start--;
    return start === 0 && this.screen.isWrapped(0) ? -this.carried.rows : start;
  }

  private leaving(row: number): void {
    const { changes, carried } = this;
    if (changes.top <= row) this.scan(changes.bottom === Infinity ? Infinity : row);
    if (row > 0) return;
    const text = this.screen.isWrapped(1) ? carried.text + this.screen.line(0, UNWRAPPED).text : '';
    if (text === carried.text) return;
    const isTooLong = text.length > 2 * MAX_CARRIED;
    if (isTooLong) {
      // Rows are marked as changed only once a run of text has been printed, which may be after its start is let go.
      changes.markAll();
      this.scan();
    }
    this.carried = { text: isTooLong ? text.slice(-MAX_CARRIED) : text, rows: text === '' ? 0 : carried.rows + 1 };
  }

  private scrolled(cursorRow: number): void {
    const { memory } = this;
    this.changes.scrolled(cursorRow);
    if (memory.shown.length === 0) return;
    const { top, bottom } = this.screen.scrollRegion;
    memory.shown = memory.shown.filter((shown) => {
      if (shown.row > bottom || (shown.row < top && top > 0)) return true;
      shown.row--;
      if (shown.row >= (top || -this.carried.rows)) return true;
      if (memory !== this.normal) memory.forget(shown, this.time);
      if (shown === this.growing?.shown) this.release();
      return false;
    });
  }

  /** Looks at the changed lines that start at or above a row. */
  private scan(lastRow = Infinity): void {
    const { screen, changes } = this;
    if (screen.onAlternate === (this.memory === this.normal)) {
      this.release();
      this.memory = screen.onAlternate ? new Memory() : this.normal;
    }
    const bottom = Math.min(changes.bottom, lastRow, screen.size.rows - 1);
    if (changes.top > bottom) return;
    const top = this.startOf(changes.top);
    const lines: Shown[] = [];
    let row = top;
    while (row <= bottom) {
      const line = { row, text: row < 0 ? this.carried.text : '', matches: false };
      row = Math.max(0, row);
      for (let more = true; more; row++) {
        const { text, continued = false } = screen.line(row, UNWRAPPED);
        line.text += text;
        more = continued;
      }
      line.text = line.text.trimEnd();
      line.matches = line.text !== '' && this.matches(line.text, row - 1);
      if (this.follow(line) || line.matches) lines.push(line);
    }
    if (row > Math.min(changes.bottom, screen.size.rows - 1)) changes.clear();
    else changes.top = row;
    if (lines.length > 0 || this.memory.shown.length > 0) this.compare(lines, top, row);
  }

  /** Lets a hit change with its line, and tells whether it does. One that grows out of the pattern was only half written. */
  private follow(line: Shown): boolean {
    const { growing } = this;
    if (growing?.shown.row !== line.row || !isEdit(growing.shown.text, line.text)) return false;
    const { shown } = growing;
    const grew = line.text.length > shown.text.length;
    if (grew && shown.matches && !line.matches) {
      this.growing = undefined;
      return false;
    }
    if (line.matches && !shown.matches) growing.time = this.time;
    if (line.matches && grew) growing.longest = line.text;
    Object.assign(shown, line);
    return true;
  }

  /** Tells the new lines among those that match from the ones that stayed, moved, were edited or came back. */
  private compare(lines: readonly Shown[], top: number, end: number): void {
    const { memory } = this;
    const before = new Set(memory.shown.filter(({ row }) => row >= top && row < end));
    /** The lines that changed after they had been a hit, and what they were then. */
    const edited = new Map<Shown, string>();
    const claim = (same: (old: Shown, line: Shown) => boolean) => (line: Shown) => {
      const old = [...before].find((candidate) => same(candidate, line));
      if (old && old.text !== line.text && old !== this.growing?.shown && old.row >= 0) edited.set(old, old.text);
      if (old) before.delete(Object.assign(old, line));
      return !old;
    };
    const fresh = lines
      .filter(claim((old, line) => old.row === line.row && old.text === line.text && old.matches === line.matches))
      .filter(claim((old, line) => old.matches && old.text === line.text))
      .filter(
        claim(
          (old, line) =>
            old.matches &&
            old.row === line.row &&
            (old.row < 0 || line.text.startsWith(old.text) || old.text.startsWith(line.text)),
        ),
      );
    for (const old of before) if (old.matches) memory.forget(old, this.time);
    if (this.growing && before.has(this.growing.shown)) this.release();
    memory.shown = [...memory.shown.filter((shown) => !before.has(shown)), ...fresh];
    // A shell comes back to its line after it has listed completions, and the line that is entered must not be missed.
    if (!this.atOnce && memory === this.normal) for (const [shown, told] of edited) this.begin(shown, told);
    for (const shown of fresh) {
      const cameBack = memory === this.normal ? memory.wasRedrawn(shown.text, this.time) : memory.gone.has(shown.text);
      if (!cameBack) this.begin(shown);
    }
  }

  private begin(shown: Shown, told?: string): void {
    this.release();
    const longest = told?.startsWith(shown.text) ? told : shown.text;
    this.growing = { shown, time: this.time, longest, told };
    if (this.atOnce) this.release();
  }
}
