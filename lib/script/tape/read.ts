// A VHS tape as a script.
import { existsSync } from 'node:fs';
import { dirname, isAbsolute, join } from 'node:path';
import { speed } from '../../edit/timing.js';
import { fontsAtHand, JETBRAINS_METRICS } from '../../render/fonts/metrics.js';
import type { ImageRequest } from '../../render/image/render.js';
import { isColour } from '../../render/theme.js';
import { aFileName, checked } from '../../stream/checks.js';
import { explain, quote, TermpipeError, type Warn } from '../../stream/errors.js';
import { suggest } from '../../stream/suggest.js';
import { CLEAN_VARIABLES } from '../environment.js';
import { IncludedFiles } from '../included.js';
import { checkTapeOutput } from '../output-kinds.js';
import type { Action, Delay, Named, Script } from '../script.js';
import { COMMANDS, DECLARATIONS, type TapeState } from './commands.js';
import { geometryOf } from './geometry.js';
import { Scanner } from './scanner.js';
import { defaultSettings, readSetting, type Settings } from './settings.js';
import { shellNamed } from './shells.js';

const DEFAULT_FONT = 'JetBrains Mono';

function variableName(name: string): string {
  if (/^[^=\0]+$/.test(name)) return name;
  throw new TermpipeError(`${quote(name)} is not a variable's name; write Env NAME "VALUE"`);
}

function unknownCommand(scanner: Scanner): TermpipeError {
  const word = scanner.nextName ?? scanner.nextWord;
  const meant = suggest(word, [...COMMANDS.keys(), ...DECLARATIONS]);
  return new TermpipeError(
    `${scanner.where}: ${quote(word)} is not a command; ${meant ? `did you mean ${meant}?` : 'see termpipe-tapes(5)'}`,
  );
}

class Tape implements TapeState {
  readonly settings = defaultSettings();
  readonly outputs: Named[] = [];
  readonly required: Named[] = [];
  readonly variables = new Map<string, string>();
  readonly actions: Action[] = [];
  private readonly files = new IncludedFiles();

  constructor(private readonly warn: Warn) {}

  /** The outputs of a tape that another takes in do not count. */
  async read(text: string, file: string, isMain: boolean): Promise<void> {
    const scanner = new Scanner(text, file, this.warn);
    while (!scanner.done) {
      const { where, nextName = '' } = scanner;
      const command = COMMANDS.get(nextName);
      const declaration = DECLARATIONS.find((name) => name === nextName);
      if (!command && !declaration) throw unknownCommand(scanner);
      scanner.name();
      const action = command?.(scanner, where, this);
      if (action) this.actions.push(action);
      if (declaration) await this.declare(declaration, scanner, where, isMain);
    }
  }

  private async declare(
    what: (typeof DECLARATIONS)[number],
    scanner: Scanner,
    where: string,
    isMain: boolean,
  ): Promise<void> {
    switch (what) {
      case 'Set':
        return readSetting(scanner, this.settings, this.actions.length > 0);
      case 'Output': {
        const name = scanner.value("a file's name", scanner.string, checkTapeOutput);
        if (isMain) this.outputs.push({ name, where });
        return;
      }
      case 'Require':
        this.required.push({ name: scanner.value("a program's name", scanner.string, aFileName), where });
        return;
      case 'Env':
        this.variables.set(
          scanner.value("a variable's name", scanner.string, variableName),
          scanner.value('a value in quotes', scanner.string, String),
        );
        return;
      case 'Source': {
        const given = scanner.value("a tape's name", scanner.string, aFileName);
        // VHS looks only in the working directory.
        const beside = join(dirname(scanner.file), given);
        const path = !isAbsolute(given) && !existsSync(given) && existsSync(beside) ? beside : given;
        return this.files.read(path, where, (text) => this.read(text, path, false));
      }
    }
  }
}

const looksOf = (settings: Settings): ImageRequest => ({
  fontSize: settings.FontSize,
  padding: settings.Padding,
  margin: settings.Margin,
  marginFill: settings.MarginFill,
  radius: settings.BorderRadius,
  plainBar: settings.WindowBar && {
    height: settings.WindowBarSize,
    rings: settings.WindowBar.startsWith('Rings'),
    atRight: settings.WindowBar.endsWith('Right'),
  },
  cursorColour: settings.Theme.cursor,
  cursorBlink: settings.CursorBlink,
  // As in xterm.js.
  boldIsBright: true,
  fps: settings.Framerate,
  loopOffset: settings.LoopOffset > 0 ? { share: settings.LoopOffset / 100 } : undefined,
  hold: 0,
  // Its pauses are meant, and need no hint.
  idleLimit: Infinity,
});

/** Whether all that it does is hidden, with no screenshot either. */
const showsNothing = (actions: readonly Action[]): boolean =>
  actions.every(({ id }, at) => (at === 0 ? id === 'Hide' : id !== 'Show' && id !== 'Screenshot'));

/** With the default font. Another may fit where that does not, so a fault is only a warning. */
function likelyGeometry(settings: Settings, warn: Warn): ReturnType<typeof geometryOf> {
  try {
    return geometryOf(settings, JETBRAINS_METRICS, warn);
  } catch (error) {
    warn(explain(error));
    return geometryOf(defaultSettings(), JETBRAINS_METRICS, warn);
  }
}

/** While `checking`, no font is looked for. */
export async function readTape(text: string, name: string, warn: Warn, checking: boolean): Promise<Script> {
  const tape = new Tape(warn);
  await tape.read(text, name, true);
  const { settings, actions, outputs, required } = tape;
  if (!checking && showsNothing(actions))
    throw new TermpipeError(
      `${name}: the tape shows nothing; ${actions.length > 0 ? 'add a Show after its Hide' : 'it has no command'}`,
    );

  if (!checking && !isColour(settings.MarginFill) && !existsSync(settings.MarginFill))
    throw new TermpipeError(`${name}: MarginFill: ${quote(settings.MarginFill)} is neither a colour nor a file`);

  const tell = (problem: string): void => warn(`${name}: ${problem}`);
  const fonts = checking ? undefined : await fontsAtHand(settings.FontFamily ?? DEFAULT_FONT);
  if (fonts?.lacksFirst !== undefined)
    tell(`the font ${quote(fonts.lacksFirst)} is not installed, so ${quote(fonts.names[0] ?? '')} is used`);
  const { size, cell, picture } = checked(name, settings, () =>
    fonts ? geometryOf(settings, fonts.metrics, tell) : likelyGeometry(settings, tell),
  );
  const shell = shellNamed(settings.Shell);
  const none: Delay = [0, 0];
  return {
    isTape: true,
    outputs,
    required,
    theme: settings.Theme.colours,
    looks: { ...looksOf(settings), font: fonts?.names.join(), cell, size: picture },
    command: shell.command,
    variables: { ...CLEAN_VARIABLES, ...shell.variables, ...Object.fromEntries(tape.variables) },
    size,
    commentRows: 0,
    delays: { start: none, end: none, typing: none, before: none, after: none },
    timeout: settings.WaitTimeout,
    actions,
    filters: settings.PlaybackSpeed === 1 ? [] : [speed(settings.PlaybackSpeed)],
    screenFilters: [],
  };
}
