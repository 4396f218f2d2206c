import { readdirSync, readFileSync } from 'node:fs';
import { describe, expect } from 'vitest';
import { optionLabel, usage } from '../../lib/cli/help.js';
import { readOptions } from '../../lib/cli/input.js';
import { optionsOf } from '../../lib/cli/usage.js';
import { COMMANDS } from '../support/commands.js';
import { ROOT, test } from '../support/shell.js';
import { openTerminal } from '../support/terminal.js';

function withSection(page, title, body) {
  const section = new RegExp(`(?<=^## ${title}\\n)[^]*?(?=^## )`, 'm');
  expect(page).toMatch(section);
  return page.replace(section, () => `\n${body}\n\n`);
}

const item = (label, summary) => `- \`${label}\`: ${summary.replace(/[*_<\\]/g, '\\$&')}`;

test.for(COMMANDS)("%s's page agrees with its --help (run make manual)", async ([name, { summary, args }]) => {
  const path = `${ROOT}/man/${name}.1.md`;
  const operands = Object.values(args)
    .filter(({ kind }) => kind !== 'option')
    .map((operand) => item(operand.words.join(' '), operand.summary));
  const own = optionsOf(args).filter(([, option]) => !option.common);
  const options = own.map(([key, option]) => item(optionLabel(key, option), option.summary));
  if (own.length < optionsOf(args).length) options.push('', 'It also takes the reading options of termpipe(1).');
  let page = withSection(readFileSync(path, 'utf8'), 'NAME', `${name} - ${summary}`);
  page = withSection(page, 'SYNOPSIS', `\`${usage(name, args)}\``);
  await expect(withSection(page, 'OPTIONS', [...operands, ...options].join('\n'))).toMatchFileSnapshot(path);
});

test('termpipe(1) lists the reading options', () => {
  for (const [key, option] of optionsOf(readOptions).filter(([, { common }]) => common)) {
    expect(readFileSync(`${ROOT}/man/termpipe.1.md`, 'utf8')).toContain(`- \`${optionLabel(key, option)}\``);
  }
});

test('the README names every command, and every page that is referred to exists', () => {
  const pages = readdirSync(`${ROOT}/man`).filter((name) => name.endsWith('.md'));
  for (const [name] of COMMANDS) expect(readFileSync(`${ROOT}/README.md`, 'utf8')).toContain(`man/${name}.1.md`);
  const text = pages.map((name) => readFileSync(`${ROOT}/man/${name}`, 'utf8')).join('');
  for (const [, name, section] of text.matchAll(/\b(termpipe[\w-]*)\((\d)\)/g))
    expect(pages).toContain(`${name}.${section}.md`);
});

test('the built pages pass mandoc', async ({ sh, needs }) => {
  needs('mandoc');
  expect(await sh.run(`mandoc -T lint -W warning ${ROOT}/dist/man/*/*`)).toMatchObject({ status: 0, stdout: '' });
});

describe.concurrent('help', () => {
  test.for(COMMANDS)('%s has --help with examples, and --version', async ([name], { sh }) => {
    expect(await sh.out(`${name} --help; ${name} --version`)).toMatch(
      new RegExp(`Usage: ${name}.*Examples:\\n.*${name}.*\\ntermpipe \\d`, 's'),
    );
  });

  test('bash completes commands and options', async ({ sh }) => {
    const complete = (...words) =>
      `COMP_WORDS=(${words.join(' ')}); COMP_CWORD=${words.length - 1}; _termpipe; echo "\${COMPREPLY[*]}"`;
    const script = [
      'source <(termpipe completion bash)',
      complete('termpipe', 'spe'),
      complete('tcut', '--ad'),
      complete('termpipe', 'cut', '--ad'),
    ];
    expect(await sh.out(script.join('\n'))).toBe('speed\n--adjust\n--adjust\n');
  });

  test('zsh completes commands and options', async ({ sh, needs }) => {
    needs('zsh');
    const terminal = await openTerminal(sh);
    sh.write('.zshrc', `PS1='zsh> '; fpath+=(${ROOT}/dist/completions); autoload compinit; compinit -u`);
    terminal.enter('zsh -d');
    await terminal.sees('zsh>');
    terminal.type('termpipe cu\t --ad\t');
    await terminal.sees(/termpipe cut +--adjust/);
  });
});
