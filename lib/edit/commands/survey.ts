// The first of two readings: which turns a recording has.
import { Spool } from '../../io/spool.js';
import { runScrolling } from '../../screen/passages.js';
import { findTurns, type TurnOptions } from '../../shell/find-turns.js';
import type { Turn } from '../../shell/turn.js';
import { quote, TermpipeError, type Warn } from '../../stream/errors.js';
import { withoutDuration } from '../../stream/header.js';
import type { Recording } from '../../stream/recording.js';

/** A command's number, counted from the end if it is negative, or a pattern for its text. */
export type Selector = number | RegExp;

export interface CommandOptions extends TurnOptions {
  readonly warn?: Warn;
}

export const NO_COMMANDS = 'no command was found; name the prompt with --prompt';

/** What becomes of a turn is known only at its end, so the recording is kept in a spool to be read again. */
export async function survey(
  { header, batches }: Recording,
  options: TurnOptions,
): Promise<Recording & { turns: Turn[] }> {
  const spool = new Spool();
  const turns: Turn[] = [];
  for await (const found of runScrolling(spool.keeping(batches), findTurns(header, options))) turns.push(...found);
  return { header: withoutDuration(header), batches: spool.drain(), turns };
}

/** The commands that any of the selectors names. A number that there is not is an error. */
export function select(turns: readonly Turn[], selectors: readonly Selector[], onNoMatch: Warn | undefined): Set<Turn> {
  const commands = turns.filter(({ kind }) => kind === 'command');
  if (commands.length === 0) throw new TermpipeError(NO_COMMANDS);
  const chosen = selectors.flatMap((selector) => {
    if (typeof selector === 'number') {
      const turn = commands.at(selector > 0 ? selector - 1 : selector);
      if (turn) return turn;
      throw new TermpipeError(
        `there is no command ${selector}, as the last is ${commands.length}; tcommands lists them`,
      );
    }
    const matching = commands.filter(({ command }) => command.search(selector) >= 0);
    if (matching.length === 0) onNoMatch?.(`no command matches ${quote(selector.source)}; tcommands lists them`);
    return matching;
  });
  return new Set(chosen);
}
