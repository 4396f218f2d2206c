// A script, checked in full. Its keys are those of asciinema-scripted, and some more.
import { existsSync } from 'node:fs';
import { basename } from 'node:path';
import { caption } from '../edit/caption.js';
import type { Environment } from '../pty/program.js';
import { list, named, type Place, readDocument, table } from '../settings/shape.js';
import { parseDocument, type Syntax } from '../settings/syntax.js';
import { scalarText, time, yesOrNo } from '../settings/values.js';
import { TermpipeError, type Warn } from '../stream/errors.js';
import type { Filter } from '../stream/recording.js';
import { DEFAULT_SIZE, type Size } from '../stream/size.js';
import { type Micros, SECOND } from '../stream/time.js';
import { type Action, readAction, refuseLineAsKey, SIZE_KEYS } from './document/actions.js';
import { type Delay, delay } from './document/delay.js';
import { readFilter } from './document/filters.js';

export interface Script {
  readonly outputFile: string | undefined;
  readonly title: string | undefined;
  readonly command: readonly string[];
  readonly env: Environment;
  readonly cwd: string | undefined;
  /** Of the recording, with the row for comments if there is one. */
  readonly size: Size;
  readonly commentRows: number;
  readonly delays: Readonly<Record<'start' | 'end' | 'typing' | 'before' | 'after', Delay>>;
  readonly timeout: Micros;
  readonly actions: readonly Action[];
  readonly filters: readonly Filter[];
}

/** The code of the events that carry comments to the caption filter. */
export const COMMENT = 'comment';

/** What keeps each shell from reading the user's files. */
const CLEAN_START: Record<string, string[] | undefined> = {
  bash: ['--norc', '--noprofile'],
  zsh: ['-f'],
  fish: ['--no-config', '-C', 'set fish_greeting; function fish_prompt; echo -n $PS1; end'],
};

function shellCommand(value: unknown): string[] {
  if (typeof value === 'string' && /["']/.test(value)) throw new TermpipeError('for words with spaces, give a list');
  const words = Array.isArray(value) ? value.map(scalarText) : scalarText(value).trim().split(/\s+/);
  return words.length === 1 ? [...words, ...(CLEAN_START[basename(words[0] ?? '')] ?? [])] : words;
}

/** The keys whose value is always text, so that a bare `null` or `~` there is a word. */
const TYPED_KEYS = ['text', 'key', 'keys', 'regex', 'gone', 'absent', 'label', 'comment', 'replacement'];

const topTable = table({
  actions: list(readAction),
  filters: list(readFilter),
  output_file: scalarText,
  title: scalarText,
  ...SIZE_KEYS,
  shell: shellCommand,
  env: named(scalarText),
  cwd: scalarText,
  prompt: scalarText,
  timeout: time,
  start_delay: delay,
  end_delay: delay,
  typing_delay: delay,
  pre_nl_delay: delay,
  post_nl_delay: delay,
  with_comments: yesOrNo,
  comments_at_top: yesOrNo,
});

function environmentOf({ env, prompt }: ReturnType<typeof topTable>): Environment {
  const inherited = Object.entries(process.env).filter(
    ([name]) => !/^(PS\d|R?PROMPT.*|(BASH_)?ENV|COLUMNS|LINES|TMUX.*|STY)$/.test(name),
  );
  return {
    LANG: 'C.UTF-8',
    ...Object.fromEntries(inherited),
    ...{
      TERM: 'xterm-256color',
      PS1: '$ ',
      HISTFILE: '/dev/null',
      INPUTRC: '/dev/null',
      BASH_SILENCE_DEPRECATION_WARNING: '1',
    },
    ...Object.fromEntries(env ?? []),
    ...(prompt === undefined ? {} : { PS1: prompt }),
  };
}

function readScript(value: unknown, place: Place): Script {
  refuseLineAsKey(value, place);
  const given = topTable(value ?? {}, place);
  const { actions } = given;
  if (!actions) throw place.missing('actions', 'list the lines to type under it');

  const withComments = given.with_comments === true || actions.some(({ id }) => id === 'Comment');
  const captions = withComments ? [caption({ code: COMMENT, top: given.comments_at_top })] : [];
  const labels = actions.flatMap((action) => (action.id === 'Marker' ? [action.text] : []));
  const filters = given.filters?.flatMap((make) => make(labels, captions)) ?? [];
  return {
    outputFile: given.output_file,
    title: given.title,
    command: given.shell ?? shellCommand(existsSync('/bin/bash') ? '/bin/bash' : '/bin/sh'),
    env: environmentOf(given),
    cwd: given.cwd,
    size: { cols: given.cols ?? DEFAULT_SIZE.cols, rows: given.rows ?? DEFAULT_SIZE.rows },
    commentRows: Number(withComments),
    delays: {
      start: given.start_delay ?? delay(0.3),
      end: given.end_delay ?? delay(0.5),
      typing: given.typing_delay ?? delay([0.05, 0.1]),
      before: given.pre_nl_delay ?? delay(0.2),
      after: given.post_nl_delay ?? delay([0.8, 1]),
    },
    timeout: given.timeout ?? 30 * SECOND,
    actions,
    filters: [...filters, ...captions],
  };
}

export async function readScriptFile(text: string, name: string, warn: Warn, syntax?: Syntax): Promise<Script> {
  return readDocument(await parseDocument(text, name, syntax, TYPED_KEYS), readScript, warn);
}
