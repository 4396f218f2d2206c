// The signs by which vim, less and readline give away the very edge of the screen.
import { widthOf } from '../../screen/width.js';
import { type Bounds, FAR_COLS, MIN_COLS } from './bounds.js';
import { type Action, EditedLine } from './edited-line.js';
import type { Evidence } from './evidence.js';
import { VimSigns } from './vim-signs.js';

const PROMPT_END = /[$#%>] /;
/** Tells a command line where the shell is too old for bracketed paste. */
const SHELL_PROMPT = /\$ |@[^ @]+# /;

/** What less adds to its prompt where the page need not be full. */
const LAST_PAGE = '(END)';

const PAGE_ACTIONS: readonly (Action | undefined)[] = ['return', 'feed', 'erase'];

/** A space was written and then taken back, which forces a wrap if text follows. */
interface ForcedWrap {
  readonly cols: number;
  readonly by: 'less' | 'readline';
  /** The first character of the row. */
  readonly first: string;
}

/** It is told of each piece of output before `evidence` is, and so sees the cursor where that piece starts. */
export class EdgeSigns {
  readonly vim: VimSigns;
  /** The text since the cursor was last moved, with a space for each column skipped. */
  private run = '';
  /** The run is all that has happened on this row. */
  private isWholeRow = true;
  private forced: ForcedWrap | undefined;
  private line: EditedLine | undefined;
  /** The cursor keys are in application mode, as they are under a pager. */
  private keypad = false;
  private pagerPrompt = '';
  private hasWrapped = false;
  /** A wrap in the manner of less with no keypad mode, as on the Linux console. It counts once a prompt is wiped. */
  private pagedCols = 0;

  constructor(
    private readonly evidence: Evidence,
    private readonly bounds: Bounds,
  ) {
    this.vim = new VimSigns(bounds);
  }

  text(text: string, width: number): void {
    if (this.forced) this.confirmWrap(this.forced, text.charAt(0));
    this.line?.add('text', width, text);
    this.extendRun(text);
  }

  /** Anything but text and colours. What readline does not use has no `action`. */
  act(action: Action | undefined, count = 1): void {
    const { evidence, run, line } = this;
    this.forced = undefined;
    if (line?.promptWidth === 0 && this.isWholeRow) {
      const end = run.search(PROMPT_END);
      if (end >= 0) line.promptWidth = widthOf(run.slice(0, end + 2));
    }
    if (action === undefined) this.endLine();
    else line?.add(action, count);
    if (action === 'forward' && this.vim.isWatching) {
      this.isWholeRow = false;
      return this.extendRun(' '.repeat(Math.min(count, FAR_COLS)));
    }
    if (action === 'erase') this.erase();
    else if (action === 'return' || (action === 'back' && count === 1)) this.forced = this.suspectedWrap(action);
    // A spinner or an edited line goes on to moves that a page of less does not have.
    if (!this.forced && !PAGE_ACTIONS.includes(action)) this.pagedCols = 0;
    if (run !== '' && (action === 'erase' || action === 'return')) this.vim.shortRow(evidence.col, evidence.row);
    this.endRun(false);
    if (action === 'erase') this.vim.erase();
    this.isWholeRow = action === 'return' || (evidence.col === 0 && action !== 'forward');
  }

  moveTo(row: number, col: number): void {
    this.endRun(row === this.evidence.row + 1 && col === 0);
    this.act(undefined);
    this.isWholeRow = col === 0;
  }

  /** Readline turns bracketed paste on before it writes the prompt. */
  setEditing(on: boolean): void {
    const { evidence } = this;
    this.endLine();
    if (!on || evidence.col > 0 || evidence.alternate) return;
    this.line = new EditedLine();
    // On the Linux console, nothing else tells that vim has ended.
    this.vim.leave();
  }

  setKeypad(on: boolean): void {
    this.keypad = on;
    if (this.evidence.col > 0) this.isWholeRow = false;
  }

  /** Judges the line that is being edited, as far as it has come. */
  endLine(): void {
    if (this.line) this.bounds.fits(this.line.widths());
    this.line = undefined;
  }

  private extendRun(text: string): void {
    this.run = (this.run + text).slice(-FAR_COLS);
  }

  private endRun(goesOn: boolean): void {
    const { vim, run, evidence } = this;
    if (vim.isWatching && run !== '') vim.run(run, evidence.row, evidence.col, goesOn);
    this.run = '';
  }

  /** less ends its prompt with an erase, and wipes it with another. */
  private erase(): void {
    const { pagerPrompt, keypad, evidence } = this;
    if (keypad && pagerPrompt !== '' && !pagerPrompt.includes(LAST_PAGE)) this.bounds.endsAt(evidence.wholePageRows);
    if (pagerPrompt !== '' && evidence.col === 0) this.bounds.wrapsAt(this.pagedCols);
    this.pagerPrompt = this.run;
  }

  private suspectedWrap(action: 'return' | 'back'): ForcedWrap | undefined {
    const { evidence, run } = this;
    const cols = evidence.col - 1;
    if (!run.endsWith(' ') || !this.isWholeRow || cols < MIN_COLS) return undefined;
    const first = run.charAt(0);
    if (action === 'back') {
      // Curses does the same to fill the last cell, but unlike less it sets a scroll region.
      return evidence.editing || this.vim.isWatching ? undefined : { cols, by: 'less', first };
    }
    const isCommandLine = !evidence.alternate && (evidence.editing || SHELL_PROMPT.test(run));
    return isCommandLine && !run.endsWith('   ') ? { cols, by: 'readline', first } : undefined;
  }

  private confirmWrap({ cols, by, first }: ForcedWrap, next: string): void {
    this.forced = undefined;
    // Readline also returns to write its prompt again, or one such as `(reverse-i-search)`.
    if (by === 'readline' && (next === first || next === '(' || next > '~')) return;
    if (by === 'less' && !this.keypad) this.pagedCols = cols;
    else this.believeWrap(cols);
    if (by === 'less') this.evidence.wrap(cols);
    this.isWholeRow = true;
  }

  private believeWrap(cols: number): void {
    // A pasted line wraps with no sign, so a later one may come after several rows.
    const known = this.bounds.size.cols;
    this.bounds.wrapsAt(this.hasWrapped && cols % known === 0 ? known : cols);
    this.hasWrapped = true;
  }
}
