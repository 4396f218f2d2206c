import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import tseslint from 'typescript-eslint';

/** What each folder of lib/ may import. termpipe(7) gives the reasons. */
const IMPORTS = {
  stream: [],
  settings: ['stream'],
  formats: ['stream'],
  screen: ['stream'],
  pty: ['stream'],
  edit: ['stream', 'screen'],
  render: ['stream', 'screen'],
  play: ['stream', 'screen', 'pty'],
  drive: ['stream', 'settings', 'formats', 'screen', 'pty', 'edit', 'render', 'play'],
  live: ['stream', 'settings', 'screen'],
  cli: ['stream', 'formats', 'pty'],
  run: ['stream', 'settings', 'formats', 'screen', 'pty', 'edit', 'render', 'play', 'drive', 'live', 'cli'],
  library: ['stream', 'formats', 'pty', 'edit', 'play'],
  web: [],
  build: [],
};

/** Packages that one folder alone may use. */
const OWNERS = { '@xterm': 'screen', 'node-pty': 'pty' };

function importRule(folder) {
  const folders = Object.keys(IMPORTS).filter(
    (other) => folder in IMPORTS && other !== folder && !IMPORTS[folder].includes(other),
  );
  const packages = Object.keys(OWNERS).filter((name) => OWNERS[name] !== folder);
  const ours = folder in IMPORTS ? [`\\.\\.\\W(${[...folders, 'cmds', 'index'].join('|')})\\W`] : [];
  const forbidden = [...ours, ...packages.map((name) => `^${name}`)].join('|');
  // A selector, because no-restricted-imports does not see import().
  const selector = `:matches(ImportDeclaration, ImportExpression, ExportNamedDeclaration, ExportAllDeclaration)[source.value=/${forbidden}/]`;
  return {
    'no-restricted-syntax': ['error', { selector, message: `${folder} may not import this; see termpipe(7).` }],
  };
}

export default defineConfig(
  { ignores: ['dist/'] },
  js.configs.recommended,
  {
    languageOptions: { globals: globals.node },
    // Control characters are our subject.
    rules: { 'no-control-regex': 'off', eqeqeq: 'error' },
  },
  {
    files: ['{cmds,lib}/**/*.ts'],
    extends: [tseslint.configs.strictTypeChecked, tseslint.configs.stylisticTypeChecked],
    languageOptions: { parserOptions: { projectService: true, tsconfigRootDir: process.cwd() } },
    rules: {
      '@typescript-eslint/restrict-template-expressions': ['error', { allowNumber: true }],
      '@typescript-eslint/no-confusing-void-expression': 'off',
    },
  },
  { files: ['lib/web/*.ts'], languageOptions: { globals: globals.browser } },
  { files: ['test/**/*.ts'], extends: [tseslint.configs.recommended] },
  { files: ['cmds/*.ts'], rules: importRule('cmds') },
  Object.keys(IMPORTS).map((folder) => ({ files: [`lib/${folder}/**/*.ts`], rules: importRule(folder) })),
);
