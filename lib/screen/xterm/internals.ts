// The private parts of @xterm/headless that we use (version pinned; see test/lib/screen/xterm/internals.test.ts).
// The public interface parses only asynchronously, cannot tell of a line before it scrolls away, and hides most state.
import type { Terminal } from '@xterm/headless';
import type { Size } from '../../stream/size.js';
import type { CursorShape } from '../style.js';
import { loadHeadless } from './packages.js';
import { WIDTHS } from './widths.js';

/** Each cell is three words: content, foreground and background. The layout is from its `buffer/Constants.ts`. */
export const CELL = {
  words: 3,
  codePoint: 0x1fffff,
  combined: 0x200000,
  hasContent: 0x3fffff,
  widthShift: 22,
  colourMode: 0x3000000,
  rgb: 0xffffff,
} as const;

export const FOREGROUND = {
  inverse: 0x4000000,
  bold: 0x8000000,
  underline: 0x10000000,
  blink: 0x20000000,
  hidden: 0x40000000,
  strike: 0x80000000,
} as const;

export const BACKGROUND = {
  italic: 0x4000000,
  faint: 0x8000000,
  extended: 0x10000000,
  guarded: 0x20000000,
  overline: 0x40000000,
} as const;

export const EXTENDED = { underlineShift: 26, underlineMask: 7 } as const;

export interface Extended {
  readonly _ext: number;
  _urlId: number;
  clone(): Extended;
}

export interface Attributes {
  fg: number;
  bg: number;
  extended: Extended;
  clone(): Attributes;
  /** Sets the flag in `bg` that says whether `extended` holds anything. */
  updateExtended(): void;
}

export interface BufferLine {
  readonly length: number;
  isWrapped: boolean;
  /** Ours: when it was last printed to. */
  printedAt?: number;
  readonly _data: Uint32Array;
  readonly _combined: Record<number, string | undefined>;
  readonly _extendedAttrs: Record<number, Extended | undefined>;
  clone(): BufferLine;
  copyCellsFrom(source: BufferLine, from: number, to: number, count: number, backwards: boolean): void;
  setCell(x: number, cell: object): void;
  /** 0 for the second half of a wide character. */
  getWidth(x: number): number;
}

export interface ScreenBuffer {
  /** One past the last column while a wrap is pending. */
  x: number;
  y: number;
  savedX: number;
  savedY: number;
  /** How many lines of history there are. We keep none, except during a resize. */
  readonly ybase: number;
  scrollTop: number;
  scrollBottom: number;
  tabs: Record<number, boolean | undefined>;
  readonly lines: { readonly length: number; maxLength: number; get(index: number): BufferLine };
  readonly clear: () => void;
  getNullCell(attributes: Attributes): object;
  nextStop(x: number): number;
  prevStop(x: number): number;
}

export interface Params {
  readonly length: number;
  readonly params: ArrayLike<number> & Record<number, number>;
}

export interface SequenceId {
  readonly prefix?: string;
  readonly intermediates?: string;
  readonly final: string;
}

/** The newest handler of a sequence runs first. It returns false to let the next one run too. */
export interface Parser {
  registerCsiHandler(id: SequenceId, handler: (params: Params) => boolean): void;
  registerEscHandler(id: SequenceId, handler: () => boolean): void;
  setCsiHandlerFallback(handler: (id: number, params: Params) => void): void;
  setEscHandlerFallback(handler: (id: number) => void): void;
  setOscHandlerFallback(handler: (id: number, action: string) => void): void;
  setDcsHandlerFallback(handler: (id: number, action: string) => void): void;
  identToString(id: number): string;
  /** 0 outside any sequence. */
  readonly currentState: number;
  /** Describes the character printed last, or is 0 if a control has come since. */
  precedingJoinState: number;
}

/** The parser looks these methods up on each use, so `replaceMethod` can replace them. */
export interface InputHandler {
  parse(text: string): void;
  readonly _parser: Parser;
  /** The code points of the text being parsed. */
  readonly _parseBuffer: Uint32Array;
  _curAttrData: Attributes;
  _eraseAttrData(): Attributes;
  _resetBufferLine(row: number): void;
  readonly _restrictCursor: () => void;
  readonly _moveCursor: (columns: number, rows: number) => void;
  readonly print: (codes: Uint32Array, start: number, end: number) => void;
  readonly lineFeed: () => boolean;
  readonly carriageReturn: () => boolean;
  readonly index: () => boolean;
  readonly reverseIndex: () => boolean;
  readonly nextLine: () => boolean;
  readonly _setCursor: (column: number, row: number) => void;
  cursorUp(params: Params): boolean;
  cursorDown(params: Params): boolean;
  readonly backspace: () => boolean;
  readonly tab: () => boolean;
  readonly saveCursor: () => boolean;
  readonly restoreCursor: () => boolean;
  readonly setModePrivate: (params: Params) => boolean;
  readonly resetModePrivate: (params: Params) => boolean;
  readonly selectCharset: (designation: string) => boolean;
}

export type Charset = object | undefined;

export interface Core {
  readonly _inputHandler: InputHandler;
  readonly _bufferService: {
    readonly cols: number;
    readonly rows: number;
    readonly buffer: ScreenBuffer;
    readonly buffers: {
      readonly normal: ScreenBuffer;
      readonly alt: ScreenBuffer;
      activateAltBuffer(): void;
      activateNormalBuffer(): void;
    };
    readonly scroll: (erase: Attributes, wrapped?: boolean) => void;
  };
  readonly _charsetService: {
    readonly charset: Charset;
    readonly glevel: number;
    _charsets: Charset[];
    setgLevel(level: number): void;
  };
  readonly coreService: {
    isCursorHidden: boolean;
    readonly modes: { insertMode: boolean };
    readonly decPrivateModes: {
      origin: boolean;
      wraparound: boolean;
      reverseWraparound: boolean;
      cursorStyle?: CursorShape;
    };
  };
  readonly optionsService: { readonly rawOptions: { readonly convertEol: boolean } };
  readonly unicodeService: { charProperties(code: number, preceding: number): number; wcwidth(code: number): number };
  /** Ours: what `precedingJoinState` is after a letter. */
  asciiState?: number;
  readonly _oscLinkService: {
    readonly registerLink: (link: { uri: string }) => number;
  };
}

export function createTerminal({ cols, rows }: Size): { terminal: Terminal; core: Core } {
  const terminal = new (loadHeadless().Terminal)({
    cols,
    rows,
    scrollback: 0,
    allowProposedApi: true,
    logLevel: 'off',
  });
  terminal.unicode.register(WIDTHS);
  terminal.unicode.activeVersion = WIDTHS.version;
  return { terminal, core: (terminal as unknown as { _core: Core })._core };
}
