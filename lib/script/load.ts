// Reads a script or a tape from its bytes, and looks for the programs that it needs.
import { decoded } from '../io/compression/decode.js';
import { textOfFile } from '../io/text-file.js';
import { checkProgram } from '../pty/program.js';
import type { Syntax } from '../settings/syntax.js';
import { checked } from '../stream/checks.js';
import { Damage } from '../stream/damage.js';
import { TermpipeError, type Warn } from '../stream/errors.js';
import { MIB } from '../stream/limits.js';
import { environmentOf } from './environment.js';
import type { Script } from './script.js';

const MAX_SCRIPT_BYTES = 16 * MIB;

/** The first line that is no comment. No key of a script starts with a capital. */
const TAPE_START = /^(?:[ \t\r]*(?:#.*)?\n)*[ \t]*[A-Z][A-Za-z]+(?![\w-]|[ \t]*[:=])/;

export interface LoadOptions {
  readonly warn: Warn;
  readonly syntax?: Syntax | 'tape';
  /** Only read it. Nothing is looked for but the shell of a script, and not even that of a tape. */
  readonly checking?: boolean;
}

const looksLikeTape = (text: string, name: string): boolean =>
  /\.tape(\.\w+)?$/i.test(name) || (!/\.(ya?ml|toml|json)$/i.test(name) && TAPE_START.test(text));

async function read(text: string, name: string, { warn, syntax, checking = false }: LoadOptions): Promise<Script> {
  if (syntax !== 'tape' && (syntax || !looksLikeTape(text, name)))
    return (await import('./document/read.js')).readScript(text, name, warn, syntax);
  return (await import('./tape/read.js')).readTape(text, name, warn, checking);
}

export async function loadScript(chunks: AsyncIterable<Buffer>, name: string, options: LoadOptions): Promise<Script> {
  const source = await decoded(chunks, new Damage(name, false, options.warn));
  if (await source.fill(MAX_SCRIPT_BYTES)) throw new TermpipeError(`${name}: too large for a script`);
  const script = await read(textOfFile(source.head, name), name, options);
  if (options.checking && script.isTape) return script;
  const check = (program: string): void => checkProgram(program, script.cwd ?? '.', environmentOf(script));
  check(script.command[0] ?? '');
  for (const { name: program, where } of options.checking ? [] : script.required)
    checked(where, program, () => check(program));
  return script;
}
