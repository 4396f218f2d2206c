// Reads a script from its bytes, and checks that its shell can be run.
import { decoded } from '../io/compression/decode.js';
import { textOfFile } from '../io/text-file.js';
import { checkProgram } from '../pty/program.js';
import type { Syntax } from '../settings/syntax.js';
import { Damage } from '../stream/damage.js';
import { TermpipeError, type Warn } from '../stream/errors.js';
import { MIB } from '../stream/limits.js';
import { readScriptFile, type Script } from './script.js';

const MAX_SCRIPT_BYTES = 16 * MIB;

export async function loadScript(
  chunks: AsyncIterable<Buffer>,
  name: string,
  warn: Warn,
  syntax?: Syntax,
): Promise<Script> {
  const source = await decoded(chunks, new Damage(name, false, warn));
  if (await source.fill(MAX_SCRIPT_BYTES)) throw new TermpipeError(`${name}: too large for a script`);
  const script = await readScriptFile(textOfFile(source.head, name), name, warn, syntax);
  checkProgram(script.command[0] ?? '', script.cwd ?? '.', script.env);
  return script;
}
