import { CSI, SEQUENCE } from './escapes.js';
import { moveTo } from './paint.js';
import type { Screen } from './screen.js';
import { widthOf } from './width.js';
import { aside, type Inset, repaint } from './xterm/repaint.js';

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
    const { x, y, scrollTop, scrollBottom } = screen.visible;
    const { cols, rows } = screen.size;
    screen.write(token);
    // A terminal acts on the controls inside a sequence and goes on with it.
    if (/^\x1b(?![\]PX^_k])[^]*[\x00-\x1a]/.test(token)) return repaint(screen, this.inset);
    if (MOVES_ROW.test(token)) return this.place();
    if (SETS_MARGINS.test(token)) return this.margins();
    if (UNSETTLES.test(token) || (screen.cursor.originColumn > 0 && MOVES_COLUMN.test(token)))
      return token + aside(screen, '', this.inset);
    if (STEPS_BACK.test(token)) return screen.visible.y === y ? token : this.place();
    // Outside the margins, only the edge of the screen would have stopped the cursor.
    if (y >= scrollTop && y <= scrollBottom) return token;
    if (STEPS_ROW.test(token) && (y === 0 || y === rows - 1) && screen.visible.y === y) return this.place();
    const mayWrap = token.startsWith('\x1b')
      ? token.endsWith('b')
      : token.includes('\t') || screen.margins.narrowed || x + widthOf(token) > cols;
    return y > scrollBottom && mayWrap ? repaint(screen, this.inset) : token;
  }

  private place(): string {
    return moveTo(this.screen.cursor.column, this.screen.visible.y + this.inset.top);
  }

  private margins(): string {
    const { scrollTop, scrollBottom } = this.screen.visible;
    if (this.screen.cursor.wrapPending) return aside(this.screen, '', this.inset);
    return `${CSI}${this.inset.top + scrollTop + 1};${this.inset.top + scrollBottom + 1}r${this.place()}`;
  }
}
