/** Gives the origin of a piece's character, or -1 if it has none. */
type Source = (offset: number) => number;

const NOWHERE: Source = () => -1;

/** Text put together from pieces, which can tell where in the traffic each character came from. */
export class TracedText {
  text = '';
  /** Where the cursor is, if it is in this text. */
  cursor: number | undefined;
  private readonly starts: number[] = [];
  private readonly sources: Source[] = [];

  add(piece: string, source = NOWHERE): void {
    if (piece === '') return;
    this.starts.push(this.text.length);
    this.sources.push(source);
    this.text += piece;
  }

  /** Adds a piece that stands in the traffic as it is. */
  addFrom(piece: string, origin: number): void {
    this.add(piece, (offset) => origin + offset);
  }

  originAt(index: number): number {
    let low = 0;
    let high = this.starts.length - 1;
    while (low < high) {
      const middle = (low + high + 1) >> 1;
      if ((this.starts[middle] ?? 0) <= index) low = middle;
      else high = middle - 1;
    }
    return this.sources[low]?.(index - (this.starts[low] ?? 0)) ?? -1;
  }
}
