import { CSI, SEQUENCE } from './escapes.js';
import { type Inset, moveTo } from './paint.js';
import type { Screen } from './screen.js';
import { widthOf } from './width.js';

const TOKEN = new RegExp(`${SEQUENCE.source}|[\\n\\v\\f\\b]|[^\\x1b\\n\\v\\f\\b]+`, 'g');

const MOVES_ROW = /^\x1b\[[\d;]*[HfdeABEF]$/;
const MOVES_COLUMN = /^\x1b\[\d*[G`aZ]$/;
const STEPS_ROW = /^(?:[\n\v\f]|\x1b[DEM])$/;
const STEPS_BACK = /^(?:[\b]|\x1b\[\d*D)$/;
const SETS_MARGINS = /^\x1b\[[\d;]*r$/;

/** Resets, restoring the cursor, switching screens, side margins and origin mode. */
const UNSETTLES = /^\x1b(?:[c8]|#8|\[!p|\[u|\[[\d;]*s|\[\?(?:[\d;]*;)?(?:6|47|104[789])(?:;[\d;]*)?[hl])$/;

/**
 * Rewrites output for a terminal that is taller than the program thinks, so that its cursor and its scrolling stay in
 * its own rows. Most of it passes unchanged. It can still erase the other rows.
 */
export class InsetOutput {
  constructor(
    private readonly screen: Screen,
    private readonly inset: Inset,
  ) {}

  /** What makes a fresh terminal ready. */
  start(): string {
    return this.margins();
  }

  /** Takes whole sequences, which also go to the screen. */
  rewrite(output: string): string {
    return output.replace(TOKEN, (token) => this.token(token));
  }

  private token(token: string): string {
    const { screen } = this;
    const { column, row } = screen.cursor;
    const { top, bottom, left, right } = screen.scrollRegion;
    const { cols, rows } = screen.size;
    const next = screen.wrapPending ? cols : column;
    screen.write(token);
    // A terminal acts on the controls inside a sequence and goes on with it.
    if (/^\x1b(?![\]PX^_k])[^]*[\x00-\x1a]/.test(token)) return screen.repaint(this.inset);
    if (MOVES_ROW.test(token)) return this.place();
    if (SETS_MARGINS.test(token)) return this.margins();
    if (UNSETTLES.test(token) || (screen.originColumn > 0 && MOVES_COLUMN.test(token)))
      return token + screen.aside('', this.inset);
    if (STEPS_BACK.test(token)) return screen.cursor.row === row ? token : this.place();
    // Outside the margins, only the edge of the screen would have stopped the cursor.
    if (row >= top && row <= bottom) return token;
    if (STEPS_ROW.test(token) && (row === 0 || row === rows - 1) && screen.cursor.row === row) return this.place();
    const mayWrap = token.startsWith('\x1b')
      ? token.endsWith('b')
      : token.includes('\t') || left > 0 || right < cols - 1 || next + widthOf(token) > cols;
    return row > bottom && mayWrap ? screen.repaint(this.inset) : token;
  }

  private place(): string {
    return moveTo(this.screen.cursor.column, this.screen.cursor.row + this.inset.top);
  }

  private margins(): string {
    const { top, bottom } = this.screen.scrollRegion;
    if (this.screen.wrapPending) return this.screen.aside('', this.inset);
    return `${CSI}${this.inset.top + top + 1};${this.inset.top + bottom + 1}r${this.place()}`;
  }
}
