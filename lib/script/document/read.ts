// A script in YAML, TOML or JSON, checked in full. Its keys are those of asciinema-scripted, and some more.
import { existsSync } from 'node:fs';
import { basename, dirname, isAbsolute, join } from 'node:path';
import { caption } from '../../edit/caption.js';
import { loadTheme } from '../../render/rc-file.js';
import { headerTheme } from '../../render/theme.js';
import { list, named, type Place, readDocument, table } from '../../settings/shape.js';
import { parseDocument, type Syntax } from '../../settings/syntax.js';
import { scalarText, time, yesOrNo } from '../../settings/values.js';
import { TermpipeError, type Warn } from '../../stream/errors.js';
import { DEFAULT_SIZE } from '../../stream/size.js';
import { SECOND } from '../../stream/time.js';
import { CLEAN_VARIABLES } from '../environment.js';
import { IncludedFiles } from '../included.js';
import { type Action, COMMENT, type Named, type Script } from '../script.js';
import { fileName, readAction, refuseLineAsKey, SIZE_KEYS, TYPED_KEYS } from './actions.js';
import { delay } from './delay.js';
import { readFilter } from './filters.js';
import { readLooks, requestOf } from './looks.js';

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

/** One name, or a list of them. */
const names = (value: unknown, { where }: Place): Named[] =>
  [value].flat().map((name) => ({ name: fileName(name), where }));

const topTable = table({
  actions: list(readAction),
  filters: list(readFilter),
  output_file: names,
  require: names,
  looks: readLooks,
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

/** A file's keys, with those of the files that it takes in. */
type Keys = Omit<ReturnType<typeof topTable>, 'actions'> & { readonly actions: readonly Action[] };

function readTop(value: unknown, place: Place): ReturnType<typeof topTable> {
  refuseLineAsKey(value, place);
  return topTable(value ?? {}, place);
}

function readMain(value: unknown, place: Place): ReturnType<typeof topTable> {
  const given = readTop(value, place);
  if (!given.actions) throw place.missing('actions', 'list the lines to type under it');
  return given;
}

/** A file that is taken in may have only settings, or be only a list of actions. */
const readIncluded = (value: unknown, place: Place): ReturnType<typeof topTable> =>
  Array.isArray(value) ? { actions: list(readAction)(value, place) } : readTop(value, place);

/** The settings of the file that takes another in come first, and only its outputs count. */
const merged = (own: Keys, included: Keys): Keys => ({
  ...included,
  ...own,
  output_file: own.output_file,
  env: new Map([...(included.env ?? []), ...(own.env ?? [])]),
  looks: { ...included.looks, ...own.looks },
  require: [...(own.require ?? []), ...(included.require ?? [])],
  filters: [...(own.filters ?? []), ...(included.filters ?? [])],
  actions: [...own.actions, ...included.actions],
});

async function expand(
  given: ReturnType<typeof topTable>,
  name: string,
  files: IncludedFiles,
  warn: Warn,
): Promise<Keys> {
  let keys: Keys = { ...given, actions: [] };
  let run: Action[] = [];
  for (const item of given.actions ?? []) {
    if (item.id !== 'Include') {
      run.push(item);
      continue;
    }
    const path = isAbsolute(item.path) ? item.path : join(dirname(name), item.path);
    const included = await files.read(path, item.where, async (text) => {
      const document = await parseDocument(text, path, undefined, TYPED_KEYS);
      return expand(readDocument(document, readIncluded, warn), path, files, warn);
    });
    keys = merged({ ...keys, actions: [...keys.actions, ...run] }, included);
    run = [];
  }
  return { ...keys, actions: [...keys.actions, ...run] };
}

function scriptOf(given: Keys): Script {
  const { actions, filters = [], looks = {}, prompt } = given;
  const withComments = given.with_comments === true || actions.some(({ id }) => id === 'Comment');
  const labels = actions.flatMap((action) => (action.id === 'Marker' ? [action.text] : []));
  const made = (forScreenshot: boolean): Script['filters'] => {
    const captions = withComments ? [caption({ code: COMMENT, top: given.comments_at_top })] : [];
    const placed = filters.flatMap(({ make, cutsTime }) =>
      forScreenshot && cutsTime ? [] : make(labels, captions, forScreenshot),
    );
    return [...placed, ...captions];
  };
  return {
    isTape: false,
    outputs: given.output_file ?? [],
    required: given.require ?? [],
    title: given.title,
    theme: looks.theme === undefined ? undefined : headerTheme(loadTheme(looks.theme)),
    looks: requestOf(looks),
    command: given.shell ?? shellCommand(existsSync('/bin/bash') ? '/bin/bash' : '/bin/sh'),
    variables: {
      ...CLEAN_VARIABLES,
      PS1: '$ ',
      ...Object.fromEntries(given.env ?? []),
      ...(prompt === undefined ? {} : { PS1: prompt }),
    },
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
    filters: made(false),
    screenFilters: made(true),
  };
}

export async function readScript(text: string, name: string, warn: Warn, syntax?: Syntax): Promise<Script> {
  const given = readDocument(await parseDocument(text, name, syntax, TYPED_KEYS), readMain, warn);
  return scriptOf(await expand(given, name, new IncludedFiles(), warn));
}
