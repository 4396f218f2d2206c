// The work of tscript.
import { EXIT_NEGATIVE, onEveryExit } from '../../cli/exit.js';
import { warn, writeError } from '../../cli/messages.js';
import { commitInTurn, writeRecording } from '../../cli/output.js';
import { openSource } from '../../cli/source.js';
import { linkOn, STDOUT } from '../../cli/standard-streams.js';
import { warnUnused } from '../../cli/unused-options.js';
import { identityOf } from '../../io/same-file.js';
import { checked } from '../../stream/checks.js';
import { printable } from '../../stream/errors.js';
import { loadScript } from '../load.js';
import { outputKind } from '../output-kinds.js';
import { saveScript } from '../outputs.js';
import { ScriptFailure } from '../run/scripted-session.js';

const SYNTAXES = ['yaml', 'toml', 'json', 'tape'] as const;

interface ScriptValues extends Readonly<Record<(typeof SYNTAXES)[number], boolean>> {
  readonly script: string;
  readonly fast: boolean;
  readonly seed?: number;
  readonly check: boolean;
  readonly stdin: boolean;
  readonly 'with-hidden': boolean;
  readonly output: readonly string[];
}

function report({ message, screen }: ScriptFailure): void {
  warn(`${message}; the screen was:`);
  const rows = screen.map((line) => `  |${printable(line)}\n`);
  writeError(rows.join('').replace(/( {2}\|\n)+$/, ''));
}

export async function runScriptCommand(values: ScriptValues): Promise<number> {
  const { fast, seed, stdin, check } = values;
  // The next step of a chain takes the place of the script's own outputs.
  const output = values.output.length === 0 && linkOn(STDOUT) ? ['-'] : values.output;
  const { name, chunks, stats } = await openSource(values.script);
  const syntax = SYNTAXES.find((key) => values[key]);
  const script = await loadScript(chunks, name, { warn, syntax, checking: check });
  warnUnused(values, [
    [syntax !== undefined, SYNTAXES.filter((other) => other !== syntax), `with --${syntax ?? ''}`],
    [check, ['fast', 'seed', 'stdin', 'with-hidden', 'output'], 'with --check'],
    [script.isTape, ['seed'], 'on a tape, whose delays are fixed'],
  ]);
  if (output.length === 0)
    for (const { name: file, where } of script.outputs) checked(where, file, () => outputKind(file, script.isTape));
  if (check) return 0;
  try {
    await saveScript(script, {
      ...{ fast, seed, stdin, withHidden: values['with-hidden'], warn, onExit: onEveryExit },
      outputs: output.length > 0 ? output : undefined,
      commit: commitInTurn(),
      source: identityOf(stats),
      toStream: (recording) => writeRecording(recording, {}),
    });
    return 0;
  } catch (error) {
    if (!(error instanceof ScriptFailure)) throw error;
    report(error);
    return EXIT_NEGATIVE;
  }
}
