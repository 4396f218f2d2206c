import { describe, expect } from 'vitest';
import { cast, letters, parseCast, ROOT, test } from '../../support/shell.js';

const SPY = `const vm = require('node:vm');
vm.Script = class extends vm.Script {
  constructor(source, options) {
    super(source, options);
    console.error(!options.cachedData ? 'withheld' : this.cachedDataRejected ? 'refused' : 'used');
  }
};`;

const pretend = (key, value) => `Object.defineProperty(process, '${key}', { value: '${value}' });`;

const flipByte = (file, at) => `const fs = require('node:fs');
const bytes = fs.readFileSync('${file}');
bytes[${at}] ^= 1;
fs.writeFileSync('${file}', bytes);`;

describe.concurrent('the code cache', () => {
  test.for([
    ['used', 'by the Node that made it', ''],
    ['withheld', 'from another release', pretend('version', 'v20.0.1')],
    ['withheld', 'from another architecture', pretend('arch', 'riscv64')],
    ['withheld', 'when a byte of it is wrong', flipByte('dist/filters.cache', 'bytes.length >> 1')],
    [
      'withheld',
      'when the source differs, though not in length',
      flipByte('dist/filters.cjs', 'bytes.indexOf("remove a range")'),
    ],
    ['withheld', 'when it is cut short', "require('node:fs').truncateSync('dist/filters.cache', 1000);"],
    ['withheld', 'when it is empty', "require('node:fs').truncateSync('dist/filters.cache');"],
    ['withheld', 'when it is missing', "require('node:fs').rmSync('dist/filters.cache');"],
    ['refused', 'under other V8 flags', '', '--no-opt'],
  ])('is %s %s, and the command works', async ([fate, , change, flags = ''], { sh }) => {
    await sh.out(`mkdir dist && cp -R ${ROOT}/dist/{bin,*.cjs,*.cache} dist && ln -s ${ROOT}/node_modules .`);
    sh.write('before.cjs', `${SPY}\n${change}`);
    const { status, stdout, stderr } = await sh.run(
      `node ${flags} -r ./before.cjs dist/bin/tspeed 2`,
      cast(letters(2)),
    );
    expect({ status, stderr }).toEqual({ status: 0, stderr: `${fate}\n` });
    expect(parseCast(stdout).events).toEqual(letters(1));
  });

  test('is used for the emulator too', async ({ sh }) => {
    sh.write('before.cjs', SPY);
    const { stdout, stderr } = await sh.run(`node -r ./before.cjs ${ROOT}/dist/bin/trender-text`, cast(letters(2)));
    expect({ stdout, stderr }).toEqual({ stdout: 'a\n', stderr: 'used\nused\n' });
  });
});
