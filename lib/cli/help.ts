import type { Argument, Arguments, Command } from './command.js';
import { dashed, optionsOf } from './usage.js';

const WIDTH = 80;
const MAX_LABEL_WIDTH = 28;

function operandLabel({ kind, words, optional, many }: Argument): string {
  const label = `${kind === 'program' ? '-- ' : ''}${words.join(' ')}${many ? '...' : ''}`;
  return optional ? `[${label}]` : label;
}

/** An option as help and the manual show it: `-s, --start TIME`. */
export function optionLabel(name: string, { aliases, words, optional }: Argument): string {
  const names = [
    ...aliases.filter((alias) => alias.length === 1),
    name,
    ...aliases.filter((alias) => alias.length > 1),
  ];
  const value = optional ? `[=${words.join(' ')}]` : words.map((word) => ` ${word}`).join('');
  return names.map(dashed).join(', ') + value;
}

const operandsOf = (args: Arguments): Argument[] => Object.values(args).filter(({ kind }) => kind !== 'option');

export const usage = (name: string, args: Arguments): string =>
  [name, '[OPTION...]', ...operandsOf(args).map(operandLabel)].join(' ');

/** Two columns, the second wrapped. */
export function table(rows: readonly (readonly [string, string])[]): string {
  const width = Math.max(0, ...rows.map(([label]) => label.length).filter((length) => length <= MAX_LABEL_WIDTH)) + 4;
  const wrap = new RegExp(`\\S.{0,${WIDTH - width - 1}}(?= |$)|\\S+`, 'g');
  const nextLine = `\n${' '.repeat(width)}`;
  const start = (label: string): string =>
    label.length + 4 > width ? `  ${label}${nextLine}` : `  ${label}`.padEnd(width);
  return rows.map(([label, summary]) => `${start(label)}${(summary.match(wrap) ?? []).join(nextLine)}\n`).join('');
}

export function help(name: string, { summary, args, examples }: Command): string {
  const operands = operandsOf(args).map(
    (operand) => [operandLabel(operand).replace(/^\[|\]$/g, ''), operand.summary] as const,
  );
  const options = (common: boolean): string =>
    table(
      optionsOf(args)
        .filter(([, option]) => (option.common ?? false) === common)
        .map(([key, option]) => {
          const label = optionLabel(key, option);
          return [label.startsWith('--') ? `    ${label}` : label, option.summary] as const;
        }),
    );
  return [
    `${name}: ${summary}\n`,
    `Usage: ${usage(name, args)}\n${operands.length > 0 ? '\n' : ''}${table(operands)}`,
    `Options:\n${options(false)}`,
    ...(options(true) === '' ? [] : [`Reading options:\n${options(true)}`]),
    `Examples:\n${examples.map(([line, purpose]) => `  ${line}\n      ${purpose}\n`).join('')}`,
    `More in 'man ${name}'.\n`,
  ].join('\n');
}
