import { describe } from 'vitest';
import { ROOT, test } from '../../support/shell.js';
import { openTerminal } from '../../support/terminal.js';

/** What is typed, and the line that it becomes. */
const CASES = [
  ['termpipe spe\t', 'termpipe speed'],
  ['termpipe cut --ad\t', 'termpipe cut --adjust'],
  ['tcut -s 1 -e 2 --sta\t', 'tcut -s 1 -e 2 --start'],
  ['tcut --adjust\tx', 'tcut --adjust x'],
  ['tcut de\t', 'tcut demo\\ one.cast'],
  ['tcut -o de\t', 'tcut -o demo\\ one.cast'],
  ['tcut --bad de\t', 'tcut --bad demo\\ one.cast'],
  ['tconvert --to ttyr\t', 'tconvert --to ttyrec'],
  ['trec -qE nev\t', 'trec -qE never'],
  ['termpipe speed 2 th\tmaxi\t1 then cut --ad\t', 'termpipe speed 2 then maximum 1 then cut --adjust'],
  ['termpipe grep then de\t', 'termpipe grep then demo\\ one.cast'],
  ['tredact then de\t', 'tredact then demo\\ one.cast'],
  ['~/bin/tcut --ad\t', '~/bin/tcut --adjust'],
];

const SHELLS = [
  [
    'bash',
    'bash --rcfile .bashrc',
    'source <(termpipe completion bash)',
    [...CASES, ['tconvert --to=ttyr\t', 'tconvert --to=ttyrec'], ['tcut --input=de\t', 'tcut --input=demo\\ one.cast']],
  ],
  ['zsh', 'zsh -d', `fpath+=(${ROOT}/dist/completions); autoload compinit; compinit -u`, CASES],
  ['zsh', 'zsh -d', 'autoload compinit; compinit -u; source <(termpipe completion zsh)', CASES.slice(0, 2)],
];

describe.concurrent('completion', () => {
  test.for(SHELLS)('in %s, as %s, after %s', async ([shell, start, setUp, cases], { sh, needs }) => {
    needs(shell);
    sh.write('demo one.cast', '');
    sh.write(`.${shell}rc`, `PS1='ready> '; ${setUp}`);
    await sh.out(`ln -s ${ROOT}/dist/bin bin`);
    const terminal = await openTerminal(sh);
    terminal.enter(start);
    await terminal.sees('ready>');
    for (const [typed, completed] of cases) {
      terminal.type(`\x15${typed}`);
      await terminal.sees(`ready> ${completed}`);
    }
  });
});
