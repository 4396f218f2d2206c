import { Screen } from '../screen/screen.js';
import type { Size } from '../stream/size.js';

/** A row from edge to edge. `origins` tells for each unit of `text` where in the output it stood, or is -1. */
export interface Row {
  readonly text: string;
  readonly origins: readonly number[];
  /** The terminal went on to this row because the one above was full. */
  readonly wrapped: boolean;
  /** The first unit at or after the cursor's column. */
  readonly cursor: number;
}

/** A line that is taller than the screen by more than this is not read. */
const MAX_KEPT_ROWS = 500;

/** A screen that tells which output made each of its characters. */
export class ShellScreen {
  readonly screen: Screen;
  /** Rows that have scrolled off, kept only while a line is being typed. */
  private kept: Row[] | undefined;

  constructor(size: Size) {
    const scrolling = (row: number): void => {
      if (!this.kept || this.screen.onAlternate) return;
      this.kept.push(this.row(row));
      if (this.kept.length > MAX_KEPT_ROWS) this.kept = undefined;
    };
    this.screen = new Screen(size, { traced: true, listener: { scrolling } });
  }

  keepRows(keep: boolean): void {
    this.kept = keep ? [] : undefined;
  }

  text(index = this.screen.cursor.row): string {
    return this.screen.line(index, { styled: false }).text;
  }

  beforeCursor(): string {
    const text = this.text();
    const { column } = this.screen.cursor;
    // Tracing is slower, and is needed only where a character may not take one column.
    if (/^[ -~]*$/.test(text) && !this.screen.wrapPending) return text.padEnd(column).slice(0, column);
    const row = this.row();
    return row.text.slice(0, row.cursor);
  }

  row(index = this.screen.cursor.row): Row {
    const { screen } = this;
    const { origins, columns } = screen.trace(index);
    const { column } = screen.cursor;
    const cursor = screen.wrapPending ? -1 : columns.findIndex((at) => at >= column);
    return {
      text: this.text(index).padEnd(origins.length),
      origins,
      wrapped: screen.isWrapped(index),
      cursor: cursor < 0 ? origins.length : cursor,
    };
  }

  /** The rows from `last` upwards, as long as they are blank or hold output from `since` on. */
  *upwards(last: number, since: number): Generator<Row, undefined> {
    for (let index = last; ; index--) {
      const row = index >= 0 ? this.row(index) : this.kept?.at(index);
      if (!row || (row.text.trim() !== '' && !row.origins.some((origin) => origin >= since))) return;
      yield row;
    }
  }
}
