// A script, checked in full. Its keys are those of asciinema-scripted, and some more.
import { existsSync } from 'node:fs';
import { basename } from 'node:path';
import { caption } from '../edit/caption.js';
import { copy } from '../edit/copy.js';
import { cut } from '../edit/cut.js';
import { deleteMarkers } from '../edit/markers.js';
import { textReplace } from '../edit/text.js';
import { compilePattern } from '../match/pattern.js';
import { compileReplacement } from '../match/replacement.js';
import type { Environment } from '../pty/program.js';
import { KEY_NAMES, keySequence } from '../screen/keys.js';
import { quote, type Warn } from '../stream/errors.js';
import { isRecord } from '../stream/header.js';
import { MAX_COLS, MAX_ROWS } from '../stream/limits.js';
import type { Filter } from '../stream/recording.js';
import { DEFAULT_SIZE, type Size } from '../stream/size.js';
import { type Micros, SECOND } from '../stream/time.js';
import { readDocument, type Syntax } from './document.js';
import { advice, asCount, asDelay, asFlag, asText, asTime, type Delay, fail, Fields, isScalar } from './fields.js';

export type Action = { readonly where: string } & (
  | { readonly id: 'Input'; readonly text: string; readonly before?: Delay; readonly after?: Delay }
  | { readonly id: 'Type' | 'Marker' | 'Comment'; readonly text: string }
  | { readonly id: 'Key'; readonly keys: readonly string[] }
  | {
      readonly id: 'Wait';
      readonly pattern?: RegExp;
      readonly regex?: string;
      readonly settle?: Micros;
      readonly timeout?: Micros;
    }
  | { readonly id: 'Sleep'; readonly duration: Micros }
  | { readonly id: 'Resize'; readonly size: Size }
  | { readonly id: 'Hide' | 'Show' }
);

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
export const COMMENT = 'c';

const ACTION_KEYS = {
  Input: ['text', 'pre_nl_delay', 'post_nl_delay'],
  Type: ['text'],
  Key: ['key', 'keys', 'count'],
  Wait: ['regex', 'settle', 'timeout'],
  Sleep: ['seconds', 'duration'],
  Resize: ['cols', 'rows'],
  Marker: ['label'],
  Comment: ['comment'],
  Hide: [],
  Show: [],
};

const FILTER_KEYS = {
  RegexReplacementFilter: ['regex', 'replacement'],
  StartMarkerFilter: ['start_label'],
  EndMarkerFilter: ['end_label'],
  CommentFilter: [],
};

const TOP_KEYS =
  'actions filters output_file title cols rows shell env cwd prompt timeout start_delay end_delay typing_delay pre_nl_delay post_nl_delay with_comments comments_at_top'.split(
    ' ',
  );

/** What keeps each shell from reading the user's files. */
const CLEAN_START: Record<string, string[] | undefined> = {
  bash: ['--norc', '--noprofile'],
  zsh: ['-f'],
  fish: ['--no-config', '-C', 'set fish_greeting; function fish_prompt; echo -n $PS1; end'],
};

/** Reads the key that says what kind of table this is, and checks the other keys against that kind's. */
function kindOf<K extends string>(fields: Fields, key: string, kinds: Record<K, string[]>): K {
  const names = Object.keys(kinds) as K[];
  const kind = fields.optional(
    key,
    (value) =>
      names.find((name) => name === value) ??
      fail(`${quote(asText(value))} is not known; ${advice(asText(value), names)}`),
  );
  fields.allow(key, ...(kind ? kinds[kind] : new Set(Object.values<string[]>(kinds).flat())));
  return kind ?? fields.required(key, () => fail(''));
}

function asKeys(value: unknown): string[] {
  return [value]
    .flat()
    .map(asText)
    .map((name) =>
      keySequence(name, false) === undefined
        ? fail(`there is no key ${quote(name)}; ${advice(name, KEY_NAMES)}`)
        : name,
    );
}

function readAction(fields: Fields): Action {
  const id = kindOf(fields, 'action_id', ACTION_KEYS);
  const { where } = fields;
  switch (id) {
    case 'Input':
      return {
        id,
        where,
        text: fields.required('text', asText),
        before: fields.optional('pre_nl_delay', asDelay),
        after: fields.optional('post_nl_delay', asDelay),
      };
    case 'Type':
    case 'Marker':
    case 'Comment':
      return { id, where, text: fields.required(ACTION_KEYS[id][0] ?? '', asText) };
    case 'Key': {
      const keys = fields.optional('keys', asKeys) ?? fields.required('key', asKeys);
      return {
        id,
        where,
        keys: Array<string[]>(fields.optional('count', asCount(10_000)) ?? 1)
          .fill(keys)
          .flat(),
      };
    }
    case 'Wait': {
      const pattern = fields.optional('regex', (value) => compilePattern(asText(value), { lines: true }));
      return {
        id,
        where,
        pattern,
        regex: fields.optional('regex', asText),
        settle: fields.optional('settle', asTime),
        timeout: fields.optional('timeout', asTime),
      };
    }
    case 'Sleep':
      return { id, where, duration: fields.optional('duration', asTime) ?? fields.required('seconds', asTime) };
    case 'Resize':
      return {
        id,
        where,
        size: {
          cols: fields.required('cols', asCount(MAX_COLS, 2)),
          rows: fields.required('rows', asCount(MAX_ROWS, 2)),
        },
      };
    default:
      return { id, where };
  }
}

function readFilter(fields: Fields, labels: readonly string[], captions: Filter[], warn: Warn): Filter[] {
  switch (kindOf(fields, 'filter_id', FILTER_KEYS)) {
    case 'RegexReplacementFilter': {
      const pattern = fields.required('regex', (value) => compilePattern(asText(value)));
      return [
        textReplace(
          pattern,
          fields.required('replacement', (value) => compileReplacement(asText(value), pattern)),
        ),
      ];
    }
    case 'StartMarkerFilter': {
      const marker = fields.required(
        'start_label',
        (value) =>
          labels.find((label) => label === asText(value)) ?? fail(`no Marker has the label ${quote(asText(value))}`),
      );
      return [copy({ start: { marker } }, { repaint: true }), deleteMarkers(marker)];
    }
    case 'EndMarkerFilter': {
      const marker = fields.required('end_label', asText);
      if (!labels.includes(marker))
        warn(`${fields.where}: no Marker has the label ${quote(marker)}, so nothing is cut`);
      return labels.includes(marker) ? [cut({ start: { marker } }, { adjust: true })] : [];
    }
    default:
      return captions.splice(0);
  }
}

function asCommand(value: unknown): string[] {
  if (typeof value === 'string' && /["']/.test(value)) fail('for words with spaces, give a list');
  const words = Array.isArray(value) ? value.map(asText) : asText(value).trim().split(/\s+/);
  return words.length === 1 ? [...words, ...(CLEAN_START[basename(words[0] ?? '')] ?? [])] : words;
}

function environmentOf(fields: Fields): Environment {
  const own = fields.optional('env', (value) =>
    Object.entries(isRecord(value) ? value : fail('it must be a table')).map(
      ([name, item]) => [name, asText(item)] as const,
    ),
  );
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
    ...Object.fromEntries(own ?? []),
    ...fields.optional('prompt', (value) => ({ PS1: asText(value) })),
  };
}

export async function readScriptFile(text: string, name: string, warn: Warn, syntax?: Syntax): Promise<Script> {
  const document = await readDocument(text, name, syntax);
  const fields = new Fields(document.value ?? {}, [], (path) => `${name}:${document.lineOf(path)}`);
  fields.allow(...TOP_KEYS);
  const actions = fields.list('actions', (item, table, where): Action =>
    isScalar(item) ? { id: 'Input', where, text: String(item) } : readAction(table()),
  );
  if (!actions) throw fields.error(undefined, "the key 'actions' is missing; list the lines to type under it");

  const withComments = fields.optional('with_comments', asFlag) === true || actions.some(({ id }) => id === 'Comment');
  const top = fields.optional('comments_at_top', asFlag);
  const captions = withComments ? [caption({ code: COMMENT, top })] : [];
  const labels = actions.flatMap((action) => (action.id === 'Marker' ? [action.text] : []));
  const filters = fields.list('filters', (_, table) => readFilter(table(), labels, captions, warn))?.flat() ?? [];
  const delay = (key: string, ...seconds: number[]): Delay => fields.optional(key, asDelay) ?? asDelay(seconds);
  return {
    outputFile: fields.optional('output_file', asText),
    title: fields.optional('title', asText),
    command: fields.optional('shell', asCommand) ?? asCommand(existsSync('/bin/bash') ? '/bin/bash' : '/bin/sh'),
    env: environmentOf(fields),
    cwd: fields.optional('cwd', asText),
    size: {
      cols: fields.optional('cols', asCount(MAX_COLS, 2)) ?? DEFAULT_SIZE.cols,
      rows: fields.optional('rows', asCount(MAX_ROWS, 2)) ?? DEFAULT_SIZE.rows,
    },
    commentRows: Number(withComments),
    delays: {
      start: delay('start_delay', 0.3),
      end: delay('end_delay', 0.5),
      typing: delay('typing_delay', 0.05, 0.1),
      before: delay('pre_nl_delay', 0.2),
      after: delay('post_nl_delay', 0.8, 1),
    },
    timeout: fields.optional('timeout', asTime) ?? 30 * SECOND,
    actions,
    filters: [...filters, ...captions],
  };
}
