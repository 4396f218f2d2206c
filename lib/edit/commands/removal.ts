// Keeps and drops whole turns. What a prompt says of the command before it stays with that command.
import { freshRowIn } from '../../shell/prompt-start.js';
import { printed } from '../../shell/recent-output.js';
import { SHELL_CODE, type Turn } from '../../shell/turn.js';
import { quote, type Warn } from '../../stream/errors.js';
import { Event } from '../../stream/event.js';
import type { Micros } from '../../stream/time.js';
import type { Piece } from './pieces.js';
import type { Splice } from './splice.js';

const STATUS_MARK = /\x1b\](?:133|633);D(?:;[^\x07\x1b]*)?(?:\x07|\x1b\\)/g;
const COLOUR = /\x1b\[[\d;:]*m/g;

/** No prompt is longer. */
const MAX_PROMPT_PIECES = 500;

const outputOf = (pieces: readonly Piece[]): string =>
  pieces.map(({ event }) => (event.code === 'o' ? event.text : '')).join('');

const isStatus = ({ code, text }: Event): boolean => code === SHELL_CODE && text.startsWith('done');

const tells = (prompt: string, status: number): boolean =>
  printed(prompt)
    .split(/[^\w:./-]+/)
    .includes(String(status));

export class Removal {
  private turn: Turn | undefined;
  /** Whether the command before this turn was dropped. */
  private afterDropped = false;
  private dropping = false;
  /** The prompt of this turn while it comes, and that of the first turn in a run of dropped ones. */
  private prompt: Piece[] = [];
  private spare: string | undefined;

  /** The last command before this turn. */
  private before: Turn | undefined;

  constructor(
    private readonly splice: Splice,
    private readonly warn: Warn | undefined,
  ) {}

  /** Takes the pieces in order. All those of one turn must have the same fate. */
  take(piece: Piece, drop: boolean, pause?: Micros): void {
    if (piece.turn !== this.turn) {
      this.endPrompt();
      if (this.turn?.kind === 'command') this.before = this.turn;
      this.turn = piece.turn;
      this.afterDropped = this.dropping;
    }
    this.dropping = drop;
    const atSeam = drop !== this.afterDropped && piece.phase === 'prompt' && piece.turn !== undefined;
    if (atSeam && this.prompt.length < MAX_PROMPT_PIECES) {
      this.prompt.push(piece);
      return;
    }
    this.endPrompt();
    if (drop) this.splice.drop(piece.event);
    else this.splice.keep(piece.event, piece.rest, pause);
  }

  /** Call before anything else goes to the splice. */
  endPrompt(): void {
    const pieces = this.prompt.splice(0);
    if (pieces.length === 0) return;
    const { splice } = this;
    const output = outputOf(pieces);
    if (this.dropping) {
      const marks = (output.match(STATUS_MARK)?.join('') ?? '') + (splice.withinLine ? (freshRowIn(output) ?? '') : '');
      for (const { event } of pieces) splice.drop(event);
      for (const { event } of pieces) if (isStatus(event)) splice.addAfterPause(event.code, event.text);
      if (marks !== '') splice.addAfterPause('o', marks);
      this.spare = output.replace(STATUS_MARK, '');
      return;
    }
    // A prompt's colour often tells of a failure, which is now gone. The prompt that was dropped has the right one.
    const own = output.replace(STATUS_MARK, '');
    const shown = this.spare?.replace(COLOUR, '') === own.replace(COLOUR, '') ? this.spare : own;
    const { status = 0, command = '' } = this.before ?? {};
    if (status !== 0 && tells(shown, status) && !tells(this.spare ?? '', status))
      this.warn?.(`the prompt after ${quote(command)}, which is gone, still shows its status of ${status}`);
    const last = pieces.findLast(({ event }) => event.code === 'o');
    for (const piece of pieces) {
      const { event } = piece;
      if (isStatus(event) || (shown !== output && event.code === 'o' && piece !== last)) splice.pass(event);
      else splice.keep(shown !== output && piece === last ? Event.of(event.time, 'o', shown) : event, piece.rest);
    }
  }
}
