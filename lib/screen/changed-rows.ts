/** The rows whose text may have changed. Unlike the emulator's own list, it follows them through a plain scroll. */
export class ChangedRows {
  top = 0;
  bottom = Infinity;

  markAll(): void {
    this.top = 0;
    this.bottom = Infinity;
  }

  clear(): void {
    this.top = Infinity;
    this.bottom = -1;
  }

  /** Call after the scrolling region has moved up by one line. */
  scrolled(cursorRow: number): void {
    if (this.top > this.bottom) return;
    this.top = Math.max(0, this.top - 1);
    this.mark(cursorRow);
  }

  mark(row: number): void {
    if (row < this.top) this.top = row;
    if (row > this.bottom) this.bottom = row;
  }
}
