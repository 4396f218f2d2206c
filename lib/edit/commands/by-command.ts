// Cutting, copying and hurrying through commands.
import { TermpipeError } from '../../stream/errors.js';
import type { Event } from '../../stream/event.js';
import { sizeOf } from '../../stream/header.js';
import { Pace } from '../../stream/pace.js';
import { type Filter, runStep } from '../../stream/recording.js';
import { cutAtTurns, type Piece } from './pieces.js';
import { Removal } from './removal.js';
import { Splice } from './splice.js';
import { type CommandOptions, select, type Selector, survey } from './survey.js';

const keepOrCut =
  (selectors: readonly Selector[], options: CommandOptions, copying: boolean): Filter =>
  async (recording) => {
    const { header, batches, turns } = await survey(recording, options);
    const chosen = select(turns, selectors, copying ? refuse : options.warn);
    const splice = new Splice(sizeOf(header));
    const removal = new Removal(splice, options.warn);
    // A copy starts with its first prompt.
    if (copying) splice.linger(0);
    const take = (piece: Piece): void => {
      if (piece.event.code === 'x' && !copying) {
        removal.endPrompt();
        splice.keep(piece.event);
      } else {
        removal.take(piece, copying !== (piece.turn !== undefined && chosen.has(piece.turn)));
      }
    };
    return {
      header,
      batches: runStep(
        batches,
        splice.step(cutAtTurns(turns, take), () => removal.endPrompt()),
      ),
    };
  };

function refuse(message: string): never {
  throw new TermpipeError(message);
}

/** Removes commands with their prompts and their output, so that the screen goes on as if they had never been run. */
export const cutCommands = (selectors: readonly Selector[], options: CommandOptions = {}): Filter =>
  keepOrCut(selectors, options, false);

/** Keeps only some commands, each from its prompt to the end of its output. */
export const copyCommands = (selectors: readonly Selector[], options: CommandOptions = {}): Filter =>
  keepOrCut(selectors, options, true);

/** Divides by `factor` every pause from a command's Enter to the next prompt. */
export const speedCommands =
  (factor: number, selectors: readonly Selector[], options: CommandOptions = {}): Filter =>
  async (recording) => {
    const { header, batches, turns } = await survey(recording, options);
    const waiting = [...select(turns, selectors, options.warn)].sort((a, b) => b.output.offset - a.output.offset);
    let offset = 0;
    const pace = new Pace((pause) => (offset >= (waiting.at(-1)?.output.offset ?? Infinity) ? pause / factor : pause));
    const step = {
      event(event: Event, out: Event[]) {
        while (offset > (waiting.at(-1)?.end.offset ?? Infinity)) waiting.pop();
        out.push(event.at(pace.next(event.time)));
        if (event.code === 'o') offset += event.text.length;
      },
    };
    return { header, batches: runStep(batches, step) };
  };
