// Printing, scrolling and editing within the box that the four margins make, as xterm 379 does them.
import { textOfCells } from './cells.js';
import type { Cursor } from './cursor.js';
import { replaceMethod } from './hooks.js';
import type { BufferLine, Core, Params, SequenceId } from './internals.js';
import type { Margins } from './margins.js';

export class MarginEditor {
  /** `onShift` is called when text has moved in a way that no other hook tells of. */
  constructor(
    private readonly core: Core,
    private readonly cursor: Cursor,
    private readonly margins: Margins,
    private readonly onShift: () => void,
  ) {
    this.takeOverControls();
    this.takeOverEditing();
    this.takeOverColumns();
    const { _inputHandler: handler } = core;
    replaceMethod(handler, 'print', (print) => (codes, start, end) => {
      if (!margins.narrowed) print(codes, start, end);
      else for (let at = start; at < end; at++) this.put(codes[at] ?? 0, () => print(codes, at, at + 1));
    });
    // The emulator repeats the cell before its cursor, which it takes to be at the screen's edge while a wrap is pending.
    this.onCsi({ final: 'b' }, (count) => this.repeat(count));
    handler._parser.registerCsiHandler({ final: 's' }, (params) => margins.enabled && this.setMargins(params));
  }

  private get buffer(): Core['_bufferService']['buffer'] {
    return this.core._bufferService.buffer;
  }

  private get cursorInside(): boolean {
    const { y, scrollTop, scrollBottom } = this.buffer;
    return y >= scrollTop && y <= scrollBottom && this.margins.holds(this.cursor.column);
  }

  private setMargins({ params, length }: Params): true {
    const { cols } = this.core._bufferService;
    const given = length > 1 ? (params[1] ?? 0) : 0;
    const left = Math.max(1, params[0] ?? 0);
    const right = given > 0 ? Math.min(given, cols) : cols;
    if (left >= right) return true;
    this.margins.set(left - 1, right - 1);
    this.cursor.home();
    return true;
  }

  /** Handles a sequence while `applies`. The action gets its count. */
  private onCsi(id: SequenceId, action: (count: number) => void, applies = () => this.margins.narrowed): void {
    this.core._inputHandler._parser.registerCsiHandler(id, ({ params }) => {
      if (!applies()) return false;
      action(Math.max(1, params[0] ?? 1));
      return true;
    });
  }

  private takeOverControls(): void {
    const { _inputHandler: handler } = this.core;
    for (const [name, action] of [
      ['lineFeed', () => this.lineFeed()],
      ['carriageReturn', () => this.cursor.toLineStart()],
      ['index', () => this.index(1)],
      ['reverseIndex', () => this.index(-1)],
      ['nextLine', () => this.nextLine()],
    ] as const) {
      replaceMethod(handler, name, (usual) => () => {
        if (!this.margins.narrowed) return usual();
        action();
        return true;
      });
    }
  }

  private takeOverEditing(): void {
    for (const [sign, scroll, lines, characters] of [
      [1, 'S', 'M', 'P'],
      [-1, 'T', 'L', '@'],
    ] as const) {
      this.onCsi({ final: scroll }, (count) => this.shiftUp(this.buffer.scrollTop, sign * count));
      this.onCsi({ final: lines }, (count) => {
        if (!this.cursorInside) return;
        this.shiftUp(this.buffer.y, sign * count);
        this.cursor.setColumn(this.margins.left, false);
      });
      this.onCsi({ final: characters }, (count) => {
        const { column } = this.cursor;
        if (!this.margins.holds(column)) return;
        this.cursor.setColumn(column, false);
        this.shiftLeft(this.buffer.y, this.buffer.y, column, sign * count);
      });
    }
  }

  /** These move columns, which the emulator does wrongly or not at all even without margins. */
  private takeOverColumns(): void {
    const shift = (column: number, count: number): void =>
      this.shiftLeft(this.buffer.scrollTop, this.buffer.scrollBottom, column, count);
    const inside = (): boolean => this.cursorInside;
    for (const [sign, scroll, columns, step] of [
      [1, '@', '~', '9'],
      [-1, 'A', '}', '6'],
    ] as const) {
      const scrollId = { intermediates: ' ', final: scroll };
      const columnsId = { intermediates: "'", final: columns };
      for (const id of [scrollId, columnsId]) this.onCsi(id, () => undefined);
      this.onCsi(scrollId, (count) => shift(this.margins.left, sign * count), inside);
      this.onCsi(columnsId, (count) => shift(this.cursor.column, sign * count), inside);
      this.core._inputHandler._parser.registerEscHandler({ final: step }, () => {
        const { left, right } = this.margins;
        if (this.cursor.column !== (sign > 0 ? right : left)) this.core._inputHandler._moveCursor(sign, 0);
        else if (this.cursorInside) shift(left, sign);
        return true;
      });
    }
  }

  private lineFeed(): void {
    this.index(1);
    if (this.core.optionsService.rawOptions.convertEol) this.cursor.toLineStart();
  }

  private nextLine(): void {
    this.index(1);
    this.cursor.toLineStart();
  }

  private index(step: 1 | -1): void {
    const { y, scrollTop, scrollBottom } = this.buffer;
    const atMargin = y === (step > 0 ? scrollBottom : scrollTop);
    this.cursor.moveTo(this.cursor.column, atMargin ? y : y + step);
    if (atMargin && this.cursorInside) this.shiftUp(scrollTop, step);
  }

  private put(code: number, print: () => void): void {
    const { cursor, margins, buffer } = this;
    const { modes, decPrivateModes } = this.core.coreService;
    const width = this.core.unicodeService.wcwidth(code);
    const overflows = cursor.wrapPending || cursor.column + width - 1 > margins.reach(cursor.column)[1];
    if (width > 1 && overflows && !decPrivateModes.wraparound) return;
    if (width > 0 && overflows && decPrivateModes.wraparound) {
      this.index(1);
      cursor.setColumn(margins.left, false);
    }
    const { column } = cursor;
    const [, right] = margins.reach(column);
    cursor.setColumn(column + Number(width === 0 && cursor.wrapPending), false);
    const { insertMode } = modes;
    if (insertMode && margins.holds(column)) this.shiftLeft(buffer.y, buffer.y, column, -width);
    modes.insertMode = false;
    print();
    modes.insertMode = insertMode;
    if (buffer.x > right) cursor.setColumn(right, true);
  }

  private repeat(count: number): void {
    const { _inputHandler: handler } = this.core;
    if (handler._parser.precedingJoinState === 0) return;
    const line = this.buffer.lines.get(this.buffer.y);
    const end = this.cursor.column + Number(this.cursor.wrapPending);
    const text = textOfCells(line, Math.max(0, end - (end > 1 && line.getWidth(end - 2) === 2 ? 2 : 1)), end);
    const codes = Uint32Array.from(text, (character) => character.codePointAt(0) ?? 0);
    for (let done = 0; done < count; done++) handler.print(codes, 0, codes.length);
  }

  private erase(line: BufferLine, start: number, end: number): void {
    const blank = this.buffer.getNullCell(this.core._inputHandler._eraseAttrData());
    for (let x = start; x < end; x++) line.setCell(x, blank);
  }

  /** Rubs out the halves of wide characters that a move has parted. */
  private mend(line: BufferLine): void {
    for (let x = 0; x < line.length; x++) {
      const width = line.getWidth(x);
      if (width === 2 && x + 1 < line.length && line.getWidth(x + 1) === 0) x++;
      else if (width !== 1) this.erase(line, x, x + 1);
    }
  }

  /** Moves the box's rows from `top` on up, or down for a negative count. */
  private shiftUp(top: number, count: number): void {
    const { lines, scrollBottom } = this.buffer;
    const { left, right } = this.margins;
    for (let done = 0; done <= scrollBottom - top; done++) {
      const row = count > 0 ? top + done : scrollBottom - done;
      const line = lines.get(row);
      this.erase(line, left, right + 1);
      if (row + count >= top && row + count <= scrollBottom)
        line.copyCellsFrom(lines.get(row + count), left, left, right + 1 - left, false);
      this.mend(line);
    }
    this.onShift();
  }

  /** Moves what is between a column and the right margin to the left, or to the right for a negative count. */
  private shiftLeft(top: number, bottom: number, column: number, count: number): void {
    const end = this.margins.right + 1;
    const gap = Math.min(Math.abs(count), end - column);
    const from = count > 0 ? column + gap : column;
    const to = count > 0 ? column : column + gap;
    for (let row = top; row <= bottom; row++) {
      const line = this.buffer.lines.get(row);
      line.copyCellsFrom(line.clone(), from, to, end - column - gap, false);
      this.erase(line, count > 0 ? end - gap : column, count > 0 ? end : column + gap);
      this.mend(line);
    }
    this.onShift();
  }
}
