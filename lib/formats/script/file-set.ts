import { TermpipeError } from '../../stream/errors.js';

/** The files to write. Output and input share one log if their names are the same. */
export interface ScriptFiles {
  readonly output?: string;
  readonly input?: string;
  readonly timing?: string;
  /** Classic timing has output alone. By default it is used unless input is logged. */
  readonly loggingFormat?: 'classic' | 'advanced';
}

export function isAdvanced({ output, input, timing, loggingFormat }: ScriptFiles): boolean {
  if (loggingFormat === 'classic' && input !== undefined && output !== undefined) {
    throw new TermpipeError('classic timing cannot hold both input and output; use --logging-format advanced');
  }
  return timing !== undefined && (loggingFormat ?? (input === undefined ? 'classic' : 'advanced')) === 'advanced';
}
