// Asks the emulator once what a colour sequence does to a pen, and remembers the answer.
import type { Pen } from '../style.js';
import type { CellReader } from './cells.js';
import type { Attributes, Core } from './internals.js';

/** Then all is forgotten, as a gradient has a new pen for every character. */
const MAX_LOOK_UPS = 4096;

/** A short sequence's parameters, four bits to a character. A number is far quicker to look up than a new string. */
function keyOf(output: string, start: number, end: number): string | number {
  if (end - start > 10) return output.slice(start, end);
  let key = 1;
  for (let at = start + 2; at < end - 1; at++) key = (key << 4) | (output.charCodeAt(at) & 0xf);
  return key;
}

export class Pens {
  private readonly known = new Map<string, Pen>();
  private lookUps = 0;

  constructor(
    private readonly core: Core,
    private readonly cells: CellReader,
  ) {}

  current(): Pen {
    if (++this.lookUps % MAX_LOOK_UPS === 0) this.known.clear();
    const attributes = this.core._inputHandler._curAttrData;
    const { fg, bg, extended } = attributes;
    const key = `${fg},${bg},${extended._ext},${extended._urlId}`;
    const pen = this.known.get(key) ?? this.penOf(attributes.clone());
    this.known.set(key, pen);
    return pen;
  }

  private penOf(attributes: Attributes): Pen {
    const next = new Map<string | number, Pen>();
    const learn = (sequence: string, key: string | number): Pen => {
      const handler = this.core._inputHandler;
      const inUse = handler._curAttrData;
      handler._curAttrData = attributes.clone();
      handler.parse(sequence);
      const pen = this.current();
      handler._curAttrData = inUse;
      next.set(key, pen);
      return pen;
    };
    return {
      style: this.cells.style(attributes.fg, attributes.bg, attributes.extended),
      after(output, start, end) {
        const key = keyOf(output, start, end);
        return next.get(key) ?? learn(output.slice(start, end), key);
      },
    };
  }
}
