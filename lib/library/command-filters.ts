// Editing by commands, as the library offers it. The finder of commands is loaded when a filter runs.
import type { CommandOptions, Selector } from '../edit/commands/survey.js';
import { type Part, PARTS } from '../edit/commands/tidy-report.js';
import type { TidyOptions as PlainTidyOptions } from '../edit/commands/tidy-take.js';
import { aBoolean, aChoice, aPositiveNumber, checked, fields, listOf, satisfying } from '../stream/checks.js';
import type { Filter } from '../stream/recording.js';
import { aDuration, aPattern, aWarn, checking, type Duration } from './arguments.js';

/** A command's number, counted from the end if it is negative, a pattern for its text, or a list of those. */
export type CommandSelector = number | RegExp | readonly (number | RegExp)[];

export interface CommandEditOptions {
  /** What a prompt looks like, if it is not found by itself. */
  readonly prompt?: RegExp;
  readonly warn?: (message: string) => void;
}

export interface TidyOptions extends CommandEditOptions {
  /** Also drop the commands that failed. */
  readonly failed?: boolean;
  /** The time between keys. */
  readonly typing?: Duration;
  /** The wait at each prompt. */
  readonly pause?: Duration;
  readonly keep?: readonly Part[];
}

const COMMAND_FIELDS = { prompt: aPattern, warn: aWarn };

const aSelector = satisfying<Selector>(
  "a command's number or a regular expression",
  (value) => value instanceof RegExp || (Number.isInteger(value) && value !== 0),
);

type Filters = typeof import('../edit/commands/by-command.js');

function byCommand(
  commands: CommandSelector,
  options: CommandEditOptions,
  make: (filters: Filters, selectors: Selector[], options: CommandOptions) => Filter,
): Filter {
  const selectors = checked('commands', [commands].flat(), listOf(aSelector));
  const given = checked('options', options, fields<CommandOptions>(COMMAND_FIELDS));
  return checking(async (recording) =>
    make(await import('../edit/commands/by-command.js'), selectors, given)(recording),
  );
}

/** Removes commands with their output, so that the screen goes on as if they had never been run. */
export const cutCommands = (commands: CommandSelector, options: CommandEditOptions = {}): Filter =>
  byCommand(commands, options, (filters, ...rest) => filters.cutCommands(...rest));

/** Keeps only some commands, each from its prompt to the end of its output. */
export const copyCommands = (commands: CommandSelector, options: CommandEditOptions = {}): Filter =>
  byCommand(commands, options, (filters, ...rest) => filters.copyCommands(...rest));

/** Divides by `factor` every pause from a command's Enter to the next prompt. */
export function speedCommands(factor: number, commands: CommandSelector, options: CommandEditOptions = {}): Filter {
  checked('factor', factor, aPositiveNumber);
  return byCommand(commands, options, (filters, ...rest) => filters.speedCommands(factor, ...rest));
}

const tidyOptions = fields<PlainTidyOptions>({
  ...COMMAND_FIELDS,
  failed: aBoolean,
  typing: aDuration,
  pause: aDuration,
  keep: listOf(aChoice(PARTS)),
});

/** Retypes each command as it was entered, and drops empty prompts, abandoned lines and the final `exit`. */
export function tidy(options: TidyOptions = {}): Filter {
  const given = checked('options', options, tidyOptions);
  return checking(async (recording) => (await import('../edit/commands/tidy-take.js')).tidyTake(given)(recording));
}
