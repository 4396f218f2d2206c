// Scans output for the text and the sequences that are evidence of a size.
import { SEQUENCE, WholeSequences } from '../../screen/escapes.js';
import { arePlainLines } from '../../screen/plain-lines.js';
import { widthOf } from '../../screen/width.js';
import type { Size } from '../../stream/size.js';
import { Bounds } from './bounds.js';
import { EdgeSigns } from './edge-signs.js';
import type { Action } from './edited-line.js';
import { Evidence } from './evidence.js';

const ESC = 0x1b;
const SPACE = 0x20;
const DELETE = 0x7f;
const ZERO = 0x30;

const ANY_SEQUENCE = new RegExp(SEQUENCE.source, 'y');

/** Anything but text, colours and line ends. */
const MOVEMENT = /\x1b(?!\[[\d;]*m)|\r(?!\n)/;

/** A frame has fewer lines than this, so a longer stretch of plain lines need not be measured. */
const PLAIN_STRETCH = 32 * 1024;

/** A terminal's answer to a question about the cursor or the size. */
const ANSWER = /\x1b\[(?:(\d+);(\d+)R|8;(\d+);(\d+)t)/g;

const ALTERNATE_SCREENS = [47, 1047, 1049];
const BRACKETED_PASTE = 2004;
const APPLICATION_CURSOR_KEYS = 1;

/** The controls, and the letters of the sequences, that readline edits with. */
const ACTIONS: Readonly<Record<string, Action>> = {
  '\r': 'return',
  '\n': 'feed',
  '\b': 'back',
  A: 'up',
  C: 'forward',
  D: 'back',
  K: 'erase',
  P: 'shift',
  '@': 'shift',
};

function countLines(text: string): number {
  let count = 0;
  for (let at = text.indexOf('\n'); at >= 0; at = text.indexOf('\n', at + 1)) count++;
  return count;
}

export class Survey {
  private readonly bounds = new Bounds();
  private readonly evidence = new Evidence(this.bounds);
  private readonly signs = new EdgeSigns(this.evidence, this.bounds);
  private readonly sequences = new WholeSequences();
  /** The first parameters of the current sequence. */
  private readonly numbers = new Float64Array(3);

  /** The default size, or what the evidence so far calls for. */
  get size(): Size {
    return this.bounds.size;
  }

  /** The text depends on a width that the output does not tell. */
  get isInDoubt(): boolean {
    return this.bounds.isInDoubt;
  }

  get drawsScreen(): boolean {
    return this.evidence.drawsScreen;
  }

  /** There is no more output. */
  end(): void {
    this.signs.act(undefined);
  }

  input(text: string): void {
    for (const [, row, col, rows, cols] of text.matchAll(ANSWER)) {
      this.bounds.reaches(Number(col ?? cols));
      this.bounds.holds(0, Number(row ?? rows));
    }
  }

  output(piece: string): void {
    const isPlain = this.sequences.pending === '' && arePlainLines(piece);
    const text = isPlain ? piece : this.sequences.push(piece);
    let at = 0;
    if (text.length > PLAIN_STRETCH && text.includes('\n') && (isPlain || !MOVEMENT.test(text))) {
      this.scan(text.slice(0, text.indexOf('\n')), 0);
      this.signs.moveTo(0, 0);
      this.evidence.skipLines(countLines(text));
      at = text.lastIndexOf('\n') + 1;
    }
    this.scan(text, at);
  }

  private scan(text: string, start: number): void {
    for (let at = start; at < text.length;) {
      const code = text.charCodeAt(at);
      if (code >= SPACE) at = this.printable(text, at);
      else if (code === ESC) at = text[at + 1] === '[' ? this.controlSequence(text, at + 2) : this.escape(text, at);
      else this.control(text.charAt(at++));
    }
  }

  /** Like the two below, it returns where its piece ends. */
  private printable(text: string, start: number): number {
    let end = start;
    let highest = 0;
    for (; end < text.length; end++) {
      const code = text.charCodeAt(end);
      if (code < SPACE) break;
      if (code > highest) highest = code;
    }
    let spaces = 0;
    while (spaces < end - start && text.charCodeAt(end - spaces - 1) === SPACE) spaces++;
    const piece = text.slice(start, end);
    const width = highest < DELETE ? piece.length : widthOf(piece);
    this.signs.text(piece, width);
    this.evidence.text(width, spaces);
    return end;
  }

  private escape(text: string, at: number): number {
    if (text[at + 1] === '8') {
      this.signs.act(undefined);
      this.evidence.restore();
    } else if (text[at + 1] === 'M') {
      // A reverse index is how some terminals go up, and elsewhere scrolls.
      this.signs.act('up');
      if (this.evidence.editing && !this.evidence.alternate) this.evidence.up(1);
    }
    ANY_SEQUENCE.lastIndex = at;
    return ANY_SEQUENCE.test(text) ? ANY_SEQUENCE.lastIndex : at + 1;
  }

  private controlSequence(text: string, start: number): number {
    const { numbers } = this;
    numbers[0] = 0;
    numbers[1] = 0;
    numbers[2] = 0;
    let index = 0;
    let mark = '';
    for (let at = start; at < text.length; at++) {
      const code = text.charCodeAt(at);
      const character = text.charAt(at);
      if (code >= ZERO && code <= ZERO + 9) {
        if (index < numbers.length) numbers[index] = (numbers[index] ?? 0) * 10 + code - ZERO;
      } else if (character === ';') index++;
      else if (code < SPACE) return at;
      else if (code < 0x40) mark += character;
      else {
        if (mark === '' && character !== 'm') this.command(character);
        else if (mark === '?' && (character === 'h' || character === 'l')) this.setMode(character === 'h');
        return at + 1;
      }
    }
    return text.length;
  }

  private control(character: string): void {
    const { evidence } = this;
    const action = ACTIONS[character];
    if (action !== undefined || character === '\t') this.signs.act(action);
    if (character === '\r') evidence.carriageReturn();
    else if (character === '\n') evidence.lineFeed();
    else if (character === '\b') evidence.back(1);
    else if (character === '\t') evidence.tab();
  }

  private setMode(on: boolean): void {
    const mode = this.numbers[0] ?? 0;
    const { evidence, signs } = this;
    if (mode === BRACKETED_PASTE) {
      signs.setEditing(on);
      evidence.editing = on;
    } else if (mode === APPLICATION_CURSOR_KEYS) {
      signs.setKeypad(on);
      if (!on) signs.vim.leave();
    } else if (ALTERNATE_SCREENS.includes(mode)) {
      signs.moveTo(0, 0);
      if (!on) signs.vim.leave();
      evidence.useAlternate(on);
    }
  }

  /** The letters are those of ECMA-48 and xterm's ctlseqs. */
  private command(letter: string): void {
    const { bounds, evidence, signs, numbers } = this;
    const first = Math.max(numbers[0] ?? 0, 1);
    const second = Math.max(numbers[1] ?? 0, 1);
    if (letter === 'H' || letter === 'f') signs.moveTo(first - 1, second - 1);
    else signs.act(ACTIONS[letter], first);
    switch (letter) {
      case 'H':
      case 'f':
        return evidence.moveTo(first - 1, second - 1);
      case 'd':
        return evidence.toRow(first - 1);
      case 'G':
      case '`':
        return evidence.toColumn(first - 1);
      case 'A':
        return evidence.up(first);
      case 'B':
        return evidence.down(first);
      case 'C':
        return evidence.forward(first);
      case 'D':
        return evidence.back(first);
      case 'E':
        evidence.down(first);
        return evidence.carriageReturn();
      case 'F':
        evidence.up(first);
        return evidence.carriageReturn();
      case 'K':
        return evidence.eraseInLine();
      case 'J':
        if (first > 1) evidence.eraseScreen();
        return;
      case 'X':
        return evidence.eraseCharacters(first);
      case '@':
        return evidence.insert(first);
      case 'b':
        return evidence.text(first, 0);
      case 'r':
        if (second > 1) signs.vim.scrollRegion(second);
        return bounds.holds(0, second);
      case 't':
        if (first === 8) bounds.holds(numbers[2] ?? 0, second);
        return;
      case 'u':
        return evidence.restore();
      case 'n':
        return evidence.forget();
    }
  }
}
