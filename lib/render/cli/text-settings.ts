// Opens a recording for trender-text and trender-html, as their options and ~/.vt100rc say.
import { existsSync } from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';
import type { Values } from '../../cli/command.js';
import { openInput } from '../../cli/input.js';
import { warn } from '../../cli/messages.js';
import { writeOutput, writeRecording } from '../../cli/output.js';
import { type Resolved, resolvePositions } from '../../cli/position-options.js';
import { type UnusedRule, warnUnused } from '../../cli/unused-options.js';
import { UsageError } from '../../cli/usage.js';
import type { Input } from '../../formats/open.js';
import { MOST_LEFT_OUT } from '../../screen/full-screen-share.js';
import { TermpipeError, type Warn } from '../../stream/errors.js';
import { loadTheme, readSettings, type Settings, withColours } from '../rc-file.js';
import { type Form, linesAsEvents, renderLines, type RenderOptions } from '../text/lines.js';
import { parseColour, type Theme, themeOf } from '../theme.js';
import { lineOptions, parseGeometry } from './options.js';

type LineValues = Values<typeof lineOptions>;

function settingsFor({ rc, colorscheme, 'no-rc': none }: LineValues, tell: Warn): Settings {
  const path = rc ?? join(homedir(), '.vt100rc');
  if (!none && (rc !== undefined || existsSync(path))) return readSettings(path, colorscheme, tell);
  if (colorscheme !== undefined)
    throw new TermpipeError('--colorscheme names a section of ~/.vt100rc; for a built-in one use --theme');
  return { colours: new Map() };
}

/** `asHtml` tells whether the output has colours. `unused` are the command's own rules. */
export async function openLines<V extends LineValues>(
  given: V,
  asHtml: boolean,
  unused: readonly UnusedRule<V>[] = [],
): Promise<{ values: Resolved<V>; recording: Input; theme: Theme; options: RenderOptions }> {
  if (given.scrollback && given.screen) throw new UsageError('--scrollback and --screen exclude each other');
  const settings = settingsFor(given, given.quiet ? () => undefined : warn);
  const verbosity = (settings.verbosity ?? 0) + Number(given.verbose) - Number(given.quiet);
  const tell = verbosity < 0 ? () => undefined : warn;
  warnUnused<V>(
    given,
    [
      ...unused,
      [!asHtml, ['theme', 'foreground', 'background'], 'on plain text'],
      [given['no-rc'], ['rc'], 'with --no-rc'],
      [given.scrollback || given.screen || given.at !== undefined, ['alt-screen'], 'except on the transcript'],
    ],
    tell,
  );
  const flags = (['foreground', 'background'] as const).flatMap((key) =>
    given[key] === undefined ? [] : [[key, parseColour(given[key])] as const],
  );
  const chosen = given.theme === undefined ? undefined : loadTheme(given.theme, tell);
  const input = await openInput(given, {
    raw: 'shown',
    scriptLines: given['non-script'],
    wholeReads: given.at === undefined,
    defaultSize: settings.geometry === undefined ? undefined : parseGeometry(settings.geometry),
    warn: tell,
  });
  const [values, recording] = await resolvePositions(given, input);
  const { at, scrollback, screen, unwrap, timestamps } = values as Resolved<LineValues>;
  const colours = new Map([...(chosen && given.colorscheme === undefined ? [] : settings.colours), ...flags]);
  const reported = new Set<string>();
  const onIgnored = (name: string): void => {
    if (reported.size < 1000 && !reported.has(name)) warn(`ignored ${name}`);
    if (reported.size < 1000) reported.add(name);
  };
  const view = scrollback ? 'scrollback' : screen || at !== undefined ? 'screen' : undefined;
  const options = {
    view,
    at,
    unwrap,
    timestamps,
    altScreen: given['alt-screen'],
    onMostLeftOut: () => tell(MOST_LEFT_OUT),
    onEndLeftOut: () =>
      tell(
        'this ends inside a full-screen program, which the transcript leaves out; add its last screen with --alt-screen',
      ),
    onIgnored: verbosity > 0 ? onIgnored : undefined,
  } as const;
  return { values, recording, theme: withColours(chosen ?? themeOf(recording.header), colours), options };
}

export function writeLines(
  recording: Input,
  form: Form,
  options: RenderOptions,
  { events, output }: LineValues,
): Promise<void> {
  if (events) return writeRecording(linesAsEvents(recording, form, options), { output });
  return writeOutput(renderLines(recording, form, options), output);
}
