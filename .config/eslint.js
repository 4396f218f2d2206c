import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import tseslint from 'typescript-eslint';
import { importRules } from './import-rules.js';

/** What each folder of lib/ may import, besides lib/stream. termpipe(7) gives the reasons. */
const IMPORTS = {
  stream: [],
  io: [],
  screen: [],
  settings: ['io'],
  formats: ['io', 'screen'],
  match: ['screen'],
  shell: ['screen', 'match'],
  edit: ['io', 'screen', 'match', 'shell'],
  positions: ['io', 'screen', 'match', 'shell'],
  redact: ['io', 'screen', 'match'],
  inspect: ['io', 'screen', 'match', 'shell'],
  render: ['io', 'settings', 'screen', 'shell'],
  pty: ['screen'],
  record: ['io', 'screen', 'shell', 'pty'],
  play: ['io', 'screen', 'positions', 'pty'],
  intercept: ['screen', 'match', 'pty'],
  compare: ['io', 'formats', 'screen', 'match', 'render'],
  replay: ['io', 'formats', 'screen', 'shell', 'render', 'pty', 'record', 'play', 'compare'],
  script: ['io', 'settings', 'formats', 'screen', 'match', 'edit', 'render', 'pty', 'record'],
  live: ['io', 'settings', 'screen'],
  cli: ['io', 'formats', 'positions', 'pty'],
  web: [],
  build: ['render'],
};

/** What one folder alone may import. The first entry that fits counts. */
const OWNERS = {
  '@xterm/': 'lib/screen/xterm/',
  'lib/screen/xterm/internals': 'lib/screen/xterm/',
  'lib/screen/xterm/hooks': 'lib/screen/xterm/',
  'lib/screen/xterm/': 'lib/screen/',
  'node-pty': 'lib/pty/',
};

const folderOf = (path) => /^lib\/(\w+)\//.exec(path)?.[1];

/** lib/cli, and the `cli` of a job's folder, which joins that job to the command line. */
const knowsCommandLine = (path) => /^cmds\/|\/cli\//.test(path);

function mayImport(file, imported) {
  const owner = Object.entries(OWNERS).find(([name]) => imported.startsWith(name))?.[1];
  if (owner) return file.startsWith(owner);
  if (imported.startsWith('cmds/')) return file.startsWith('cmds/');
  if (knowsCommandLine(imported) && !knowsCommandLine(file)) return false;
  const from = folderOf(file);
  const to = folderOf(imported);
  if (to === undefined || to === from || to === 'stream') return imported !== 'lib/index.ts';
  if (from === undefined || from === 'library') return true;
  return (knowsCommandLine(file) && from !== 'cli' && to !== 'library') || (IMPORTS[from]?.includes(to) ?? false);
}

/** Each is written as plain statements instead. */
const CRAMMED = [
  {
    selector:
      'AssignmentExpression:not(ExpressionStatement > *, ForStatement > .update, ArrowFunctionExpression > .body)',
    message: 'Give this assignment a statement of its own.',
  },
  {
    selector:
      ':matches(VariableDeclarator[id.type=ArrayPattern] > .init, AssignmentExpression[left.type=ArrayPattern] > .right)[type=ArrayExpression]',
    message: 'Write one assignment a line.',
  },
  {
    selector: 'CallExpression[callee.name=expect] > ArrayExpression[elements.length>1]:first-child',
    message: 'Assert one thing in each expect, or an object with names.',
  },
];

/** Measured hot paths, whose loops step through bytes with several counters at once. */
const HOT_PATHS = ['lib/stream/fast-{reader,writer}.ts'];

export default defineConfig(
  { ignores: ['dist/'] },
  js.configs.recommended,
  {
    languageOptions: { globals: globals.node },
    // Control characters are our subject.
    rules: { 'no-control-regex': 'off', eqeqeq: 'error', 'no-restricted-syntax': ['error', ...CRAMMED] },
  },
  {
    files: ['{cmds,lib}/**/*.ts'],
    extends: [tseslint.configs.strictTypeChecked, tseslint.configs.stylisticTypeChecked],
    // One run builds each of these programs once, which is cheaper than `projectService`.
    languageOptions: {
      parserOptions: { project: ['tsconfig.json', 'lib/web/tsconfig.json'], tsconfigRootDir: process.cwd() },
    },
    rules: {
      '@typescript-eslint/restrict-template-expressions': ['error', { allowNumber: true }],
      '@typescript-eslint/no-confusing-void-expression': 'off',
    },
  },
  {
    // A name such as `_core` is a private part of a dependency.
    files: ['{cmds,lib}/**/*.ts'],
    ignores: ['lib/screen/xterm/**', 'lib/pty/native.ts'],
    rules: { 'no-underscore-dangle': ['error', { allowInObjectDestructuring: false }] },
  },
  { files: HOT_PATHS, rules: { 'no-restricted-syntax': 'off' } },
  { files: ['lib/web/*.ts'], languageOptions: { globals: globals.browser } },
  { files: ['test/**/*.ts'], extends: [tseslint.configs.recommended] },
  {
    files: ['{cmds,lib}/**/*.ts'],
    plugins: { imports: importRules(mayImport) },
    rules: { 'imports/allowed': 'error', 'imports/no-cycle': 'error' },
  },
);
