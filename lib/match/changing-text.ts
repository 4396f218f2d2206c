// Follows output on a screen, and hands over the text around each change before that can be lost.
import { ChangedRows } from '../screen/changed-rows.js';
import { Screen } from '../screen/screen.js';
import type { RowTrace } from '../screen/style.js';
import type { Size } from '../stream/size.js';
import { BORDER, reachesEdge, type Row, screenTexts } from './screen-text.js';
import type { TracedText } from './traced-text.js';

/** How many rows above a change are read with it, for what takes several lines to recognise. */
export const CONTEXT_ROWS = 5;

/** How much of a line is still read after it has begun to scroll off. */
const MAX_CARRIED = 8192;

const NO_TRACE: RowTrace = { origins: [], columns: [] };

/** Returns true if the cursor's line must be handed over again, even if only the cursor moves. */
export type Reader = (texts: readonly TracedText[]) => boolean;

export class ChangingText {
  readonly screen: Screen;
  private readonly changes = new ChangedRows();
  /** The rows that last scrolled off the top. */
  private gone: Row[] = [];

  constructor(
    size: Size,
    private readonly reader: Reader,
  ) {
    const wipe = (): void => {
      this.read('none');
      this.gone = [];
      this.changes.markAll();
    };
    const listener = {
      scrolling: (row: number) => this.leaving(row),
      scrolled: () => this.changes.scrolled(this.screen.cursor.row),
      shifted: () => this.changes.markAll(),
      clearing: wipe,
      resetting: wipe,
      switching: wipe,
    };
    this.screen = new Screen(size, { listener, changes: this.changes, traced: true });
  }

  /** `origin` is where the output stands in the recording's. */
  write(origin: number, output: string): void {
    this.screen.writeFrom(origin, output);
    this.read('exact');
  }

  resize(size: Size): void {
    this.screen.resize(size);
    this.readAll();
  }

  readAll(): void {
    this.changes.markAll();
    this.read('exact');
  }

  /** Nothing more will be typed. */
  end(): void {
    this.changes.markAll();
    this.read('none');
  }

  /** The text just above the cursor. */
  linesAbove(): string {
    const { row } = this.screen.cursor;
    const rows = Array.from({ length: row }, (_, at) => at).slice(-CONTEXT_ROWS);
    return [...this.gone, ...rows.map((at) => this.rowAt(at, 'none'))]
      .slice(-CONTEXT_ROWS)
      .map(({ text }) => `${text}\r`)
      .join('\n');
  }

  /** The cells that show characters, by their origins. */
  cells(): Map<number, { row: number; column: number }> {
    const cells = new Map<number, { row: number; column: number }>();
    for (let row = 0; row < this.screen.size.rows; row++) {
      const { origins, columns } = this.screen.trace(row);
      for (const [at, origin] of origins.entries()) cells.set(origin, { row, column: columns[at] ?? 0 });
    }
    return cells;
  }

  private leaving(row: number): void {
    if (this.changes.top <= row) this.read('row');
    if (row > 0) return;
    const leaving = this.rowAt(0, 'none');
    // The rest is only context: whatever it holds has been found.
    const trace = this.mayGoOn(leaving) ? leaving.trace() : NO_TRACE;
    this.gone.push({ ...leaving, trace: () => trace });
    const most = CONTEXT_ROWS + (trace === NO_TRACE ? 0 : Math.ceil(MAX_CARRIED / this.screen.size.cols));
    if (this.gone.length > most) this.gone.splice(0, this.gone.length - most);
  }

  private mayGoOn({ text, continued }: Row): boolean {
    return (
      continued ||
      reachesEdge(text, this.screen.size.cols) ||
      BORDER.test(text) ||
      (this.screen.onAlternate && text.includes('|'))
    );
  }

  /** In the middle of a scroll only the cursor's row is sure, so it counts as at that row's end. */
  private rowAt(row: number, cursor: 'exact' | 'row' | 'none'): Row {
    const { screen } = this;
    const { text, continued = false } = screen.line(row, { styled: false, unwrap: true });
    let known: RowTrace | undefined;
    const trace = (): RowTrace => (known ??= screen.trace(row));
    if (cursor === 'none' || row !== screen.cursor.row) return { text, continued, trace };
    if (cursor === 'row') return { text, continued, trace, cursor: text.length };
    const column = screen.cursor.column + Number(screen.wrapPending);
    const index = /^[ -~]*$/.test(text) ? column : trace().columns.filter((before) => before < column).length;
    return { text, continued, trace, cursor: index };
  }

  private read(cursor: 'exact' | 'row' | 'none'): void {
    const { changes, screen } = this;
    const { cols, rows: height } = screen.size;
    const bottom = Math.min(changes.bottom, height - 1);
    if (changes.top > bottom) return;
    const rows: Row[] = [];
    for (let at = changes.top - 1, context = CONTEXT_ROWS; ; at--) {
      const row = at >= 0 ? this.rowAt(at, cursor) : this.gone.at(at);
      if (!row || (!this.mayGoOn(row) && --context < 0)) break;
      rows.push(row);
    }
    rows.reverse();
    for (let at = changes.top; at < height; at++) {
      const row = this.rowAt(at, cursor);
      rows.push(row);
      if (at > bottom && !this.mayGoOn(row)) break;
    }
    changes.clear();
    if (this.reader(screenTexts(rows, cols, screen.onAlternate))) changes.mark(screen.cursor.row);
  }
}
