import { describe, expect } from 'vitest';
import { test } from '../support/shell.js';
import { openTerminal } from '../support/terminal.js';

describe.concurrent('tfilter', () => {
  test('rewrites across reads, leaves sequences alone, and returns the status', async ({ sh }) => {
    const line = String.raw`tfilter --out '\berror\b' '<\g<0>>' --out '\d+' N -- sh -c 'printf "\33[31mer"; sleep 0.1; printf "ror 12\377"; exit 3'`;
    const { status, bytes } = await sh.run(line);
    expect(status).toBe(3);
    expect(bytes.toString('latin1')).toBe('\x1b[31m<error> N\xff');
  });

  test('a key becomes a macro, and a word is changed as it is typed, with each letter shown at once', async ({
    sh,
  }) => {
    const terminal = await openTerminal(sh);
    terminal.enter(
      String.raw`tfilter --in '\eOP' 'macro\r' --in teh the --out cat DOG -- sh -c 'echo ready; read a; read b; echo "[$a|$b]"'`,
    );
    await terminal.sees('ready');
    terminal.type('\x1bOPca');
    await terminal.sees(/macro\nca$/);
    terminal.type('t te');
    await terminal.sees(/DOG te$/);
    terminal.type('h\r');
    await terminal.sees(/\[macro\|DOG the\]\nstatus=0/);
  });

  test('a module hooks everything and feeds the program', async ({ sh }) => {
    sh.write(
      'hooks.mjs',
      `async function* broken() { yield 'fed '; throw new Error('lost'); }
      export const setup = (session) => { setInterval(() => {}, 1000); return session.feed(broken()); };
      export const input = (text) => text.toUpperCase();
      export const output = (text) => text.replaceAll('!', '?');
      export const resize = ({ cols }, session) => session.show('cols ' + cols);
      export const readError = (error, session) => session.show(error.message);
      export const cleanup = (status, session) => session.show('ended ' + status + '\\r\\n');`,
    );
    const terminal = await openTerminal(sh);
    terminal.enter(`tfilter --module hooks.mjs -- sh -c 'read a; echo "[$a]!"; exit 4'`);
    await terminal.sees('lost');
    terminal.resize(70, 20);
    await terminal.sees('cols 70');
    terminal.type('typed\r');
    await terminal.sees(/\[fed TYPED\]\?\nended 4\nstatus=4/);
  });

  test('a hook that throws ends the program with one line', async ({ sh }) => {
    sh.write('hooks.cjs', 'exports.output = () => { throw new Error("oops"); };');
    expect(await sh.run('tfilter --module hooks.cjs -- yes')).toMatchObject({
      status: 2,
      stdout: '',
      stderr: 'tfilter: hooks.cjs: oops\n',
    });
  });
});
