import { readdirSync, readFileSync } from 'node:fs';
import { describe, expect } from 'vitest';
import { readOptions } from '../../lib/cli/input.js';
import { optionLabel, optionsOf, usage } from '../../lib/cli/usage.js';
import { COMMANDS } from '../support/commands.js';
import { ROOT, test } from '../support/shell.js';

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
  test.for(COMMANDS)('%s has --help with every option and example, and --version', async ([name, command], { sh }) => {
    const text = await sh.out(`LANG=de_DE.UTF-8 ${name} --help; ${name} --version`);
    expect(text).toMatch(new RegExp(`Usage: ${name}.*Options:.*Examples:\\n.*${name}.*\\ntermpipe \\d`, 's'));
    const labels = optionsOf(command.args).flatMap(([key, option]) => optionLabel(key, option).split(' '));
    expect(text.split(/\s+/)).toEqual(expect.arrayContaining(labels));
    for (const [line] of command.examples) expect(text).toContain(`\n  ${line}\n`);
  });

  test('termpipe --help lists every command', async ({ sh }) => {
    const text = await sh.out('termpipe --help');
    for (const [name] of COMMANDS) expect(text).toContain(`\n  ${name.slice(1)} `);
  });
});
