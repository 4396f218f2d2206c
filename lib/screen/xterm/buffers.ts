// The two screens and their saved cursors, as xterm has them. The emulator saves too little with the cursor, and gives
// each screen its own margins and tab stops.
import type { Cursor } from './cursor.js';
import { beforeReset, replaceMethod } from './hooks.js';
import type { Attributes, Charset, Core, Params, ScreenBuffer } from './internals.js';

const ALTERNATE = 47;
const ALTERNATE_CLEARED = 1047;
const ALTERNATE_SAVING = 1049;

/** What DECSC saves beside the position, which stays in the buffer so that a resize moves it. */
export interface Saved {
  readonly pen: Attributes;
  readonly charsets: readonly Charset[];
  readonly shift: number;
  readonly origin: boolean;
  readonly wrapPending: boolean;
}

export class Buffers {
  private readonly saves = new WeakMap<ScreenBuffer, Saved>();
  /** What a screen restores when nothing was saved. */
  readonly initial: Saved;

  /** `onSwitch` is called just before the other screen is shown. */
  constructor(
    private readonly core: Core,
    private readonly cursor: Cursor,
    private readonly onSwitch: () => void,
  ) {
    const handler = core._inputHandler;
    this.initial = this.current();
    replaceMethod(handler, 'saveCursor', () => () => this.save());
    replaceMethod(handler, 'restoreCursor', () => () => this.restore());
    replaceMethod(handler, 'setModePrivate', (usual) => this.dispatch(usual, (mode) => this.enter(mode)));
    replaceMethod(handler, 'resetModePrivate', (usual) => this.dispatch(usual, (mode) => this.leave(mode)));
    beforeReset(core, () => this.saves.delete(core._bufferService.buffer));
  }

  get visible(): ScreenBuffer {
    return this.core._bufferService.buffer;
  }

  get normal(): ScreenBuffer {
    return this.core._bufferService.buffers.normal;
  }

  get onAlternate(): boolean {
    return this.core._bufferService.buffer === this.core._bufferService.buffers.alt;
  }

  saved(buffer: ScreenBuffer): Saved {
    return this.saves.get(buffer) ?? this.initial;
  }

  /** What DECSC would save now. */
  current(): Saved {
    const { _inputHandler, _charsetService, coreService } = this.core;
    return {
      pen: _inputHandler._curAttrData.clone(),
      charsets: [..._charsetService._charsets],
      shift: _charsetService.glevel,
      origin: coreService.decPrivateModes.origin,
      wrapPending: this.cursor.wrapPending,
    };
  }

  private dispatch(others: (params: Params) => boolean, switchScreen: (mode: number) => void) {
    return ({ params, length }: Params): true => {
      for (const mode of Array.from({ length }, (_, at) => params[at] ?? 0)) {
        if ([ALTERNATE, ALTERNATE_CLEARED, ALTERNATE_SAVING].includes(mode)) switchScreen(mode);
        else others({ params: [mode], length: 1 });
      }
      return true;
    };
  }

  private save(): true {
    const { buffer } = this.core._bufferService;
    buffer.savedX = this.cursor.column;
    buffer.savedY = buffer.y;
    this.saves.set(buffer, this.current());
    return true;
  }

  private restore(): true {
    const { _inputHandler: handler, _bufferService: service, _charsetService: charsets, coreService } = this.core;
    const saved = this.saved(service.buffer);
    const pen = saved.pen.clone();
    pen.extended._urlId = handler._curAttrData.extended._urlId; // A link is not part of the pen.
    pen.updateExtended();
    handler._curAttrData = pen;
    charsets._charsets = [...saved.charsets];
    charsets.setgLevel(saved.shift);
    coreService.decPrivateModes.origin = saved.origin;
    this.cursor.moveTo(service.buffer.savedX, service.buffer.savedY);
    this.cursor.setColumn(this.cursor.column, saved.wrapPending);
    return true;
  }

  private enter(mode: number): void {
    if (mode === ALTERNATE_SAVING) this.save();
    if (!this.onAlternate) this.show(() => this.core._bufferService.buffers.activateAltBuffer());
    if (mode !== ALTERNATE_SAVING) return;
    this.core._inputHandler._restrictCursor();
    for (let row = 0; row < this.core._bufferService.rows; row++) this.core._inputHandler._resetBufferLine(row);
  }

  private leave(mode: number): void {
    const { buffers } = this.core._bufferService;
    if (this.onAlternate) {
      const { alt } = buffers;
      // Mode 47 leaves the text for the next visit.
      if (mode === ALTERNATE) replaceMethod(alt, 'clear', () => () => undefined);
      this.show(() => buffers.activateNormalBuffer());
      if (mode === ALTERNATE) Reflect.deleteProperty(alt, 'clear');
    }
    if (mode === ALTERNATE_SAVING) this.restore();
  }

  private show(activate: () => void): void {
    this.onSwitch();
    const { scrollTop, scrollBottom, tabs } = this.core._bufferService.buffer;
    activate();
    Object.assign(this.core._bufferService.buffer, { scrollTop, scrollBottom, tabs });
  }
}
