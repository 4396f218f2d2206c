import { statSync } from 'node:fs';
import { afterAll, describe, expect } from 'vitest';
import { ROOT, test, Workspace } from '../support/shell.js';

/** At double speed, the second line comes just after second 1, and is cut. */
const PIPELINE = `tcat rec -c 'echo $((6 * 7)); sleep 2.2; echo unwanted' | tee whole.cast |
  tspeed 2 | tcut -s 1 -e 5 | tee out.cast | tplay`;

async function checkPipeline(sh) {
  expect({ played: await sh.out(PIPELINE), recorded: await sh.out('trender-text whole.cast') }).toEqual({
    played: '42\r\n',
    recorded: '42\nunwanted\n',
  });
}

/** npm needs the user's own settings, and the checkout's commands must be out of reach. */
function asNewUser(sh) {
  const outside = Object.entries(process.env).filter(([name]) => !/^npm_(package|lifecycle|config_local)/.test(name));
  sh.env = { ...Object.fromEntries(outside), SHELL: '/bin/sh' };
}

/** npm may run the build, which must not touch the dist/ that other tests are using. */
const COPY = `mkdir copy && cd copy && cp -R ${ROOT}/{cmds,lib,man,package*.json,tsconfig.json,README.md,LICENSE,.gitignore,.npmrc} .`;
const COMMIT = 'git init -q && git add . && git -c user.name=test -c user.email=test@test commit -qm copy';

const packer = new Workspace();
afterAll(() => packer.close());

async function pack() {
  asNewUser(packer);
  // npm 10 runs `prepare` even with --ignore-scripts, and the build is already there.
  await packer.out(`${COPY} && cp -R ${ROOT}/dist . && ln -s ${ROOT}/node_modules . && : > lib/build/prepare.sh &&
    npm pack --ignore-scripts && mv *.tgz ../termpipe.tgz`);
  return `${packer.path}/termpipe.tgz`;
}

let packed;

/** The path of the one tarball that all tests install. */
const tarball = () => (packed ??= pack());

/** Installs into ./prefix, and shows the result as ./node_modules. */
async function installGlobally(sh, words) {
  await sh.out(`npm install --global --prefix "$PWD/prefix" --prefer-offline ${words} && rm -rf copy`);
  await sh.out(
    'mkdir node_modules; ln -s ../prefix/bin node_modules/.bin; ln -s ../prefix/lib/node_modules/termpipe node_modules',
  );
}

const TYPED = `import { Player, readRecording, type Recording, speed, pipe } from 'termpipe';
const recording: Recording = await pipe(await readRecording('out.cast'), speed(2));
// @ts-expect-error A speed is a number.
const wrong = () => speed('fast');
await new Player(recording, { delay: false, write: (text) => process.stdout.write(text) }).play();`;

/** The commands, the library and the completions of a package in ./node_modules. */
async function checkPackage(sh) {
  sh.env.PATH = `${sh.path}/node_modules/.bin:${sh.env.PATH}`;
  await checkPipeline(sh);
  sh.write('typed.mts', TYPED);
  expect(await sh.out(`${ROOT}/node_modules/.bin/esbuild typed.mts | node --input-type=module`)).toBe('42\r\n');
  // The test of the tarball puts these through the compiler.
  await sh.out(`diff -r ${ROOT}/dist/types node_modules/termpipe/dist/types`);
  expect(await sh.out('. node_modules/termpipe/dist/completions/termpipe.bash; complete -p tcut')).toContain(
    '_termpipe',
  );
  expect(await sh.out('termpipe man cut')).toContain('remove a range of frames');
}

describe.concurrent('outside the checkout', { timeout: 400_000 }, () => {
  test('the packed tarball installs globally without scripts, with its manual and licences', async ({ sh, needs }) => {
    needs('man');
    asNewUser(sh);
    expect(await sh.out(`tar -tf ${await tarball()} | grep -v ^package/dist/ | sort`)).toBe(
      'package/LICENSE\npackage/README.md\npackage/package.json\n',
    );
    expect(statSync(await tarball()).size).toBeLessThan(6e6);
    await installGlobally(sh, `--ignore-scripts ${await tarball()}`);
    await checkPackage(sh);
    await sh.out(`${ROOT}/node_modules/.bin/tsc --noEmit --strict --module nodenext --skipDefaultLibCheck typed.mts`);
    for (const name of ['yargs', 'asciinema-player', 'dejavu-fonts-ttf'])
      expect(sh.read('node_modules/termpipe/dist/THIRD-PARTY-LICENSES')).toContain(`==== ${name} ====`);
  });

  test('a git URL installs globally', async ({ sh, needs }) => {
    needs('git', 'man');
    asNewUser(sh);
    await sh.out(`${COPY} && ${COMMIT}`);
    await installGlobally(sh, '--allow-git=all "git+file://$PWD/copy"');
    await checkPackage(sh);
  });

  test('a git URL installs as a dependency', async ({ sh, needs }) => {
    needs('git', 'man');
    asNewUser(sh);
    // The test above builds a clone in earnest. This one's build is a copy, and its only tool is the one that
    // `prepare` looks for.
    await sh.out(COPY);
    const manifest = JSON.parse(sh.read('copy/package.json'));
    manifest.scripts.build = `esbuild --version && rm -rf dist && cp -R ${ROOT}/dist .`;
    manifest.devDependencies = { esbuild: manifest.devDependencies.esbuild };
    sh.write('copy/package.json', JSON.stringify(manifest));
    await sh.out(`cd copy && ${COMMIT}`);
    await sh.out(
      'echo {} > package.json; npm install --prefer-offline --allow-git=all "git+file://$PWD/copy" && rm -rf copy',
    );
    await checkPackage(sh);
  });

  test('without the optional packages, the commands that need one say so and the others work', async ({ sh }) => {
    asNewUser(sh);
    await sh.out(
      `echo {} > package.json; npm install --omit=optional --prefer-offline ${await tarball()} && cp -R ${ROOT}/man/examples/* .`,
    );
    sh.env.PATH = `${sh.path}/node_modules/.bin:${sh.env.PATH}`;
    for (const line of [
      'tplay --no-delay',
      'tgrep done',
      'trender-svg',
      'trender-html --player',
      'tcompare steps.cast',
      'tstream --local',
    ])
      await sh.out(`${line} steps.cast`);
    await sh.out(`node --input-type=module -e "import 'termpipe'"`);
    for (const line of [
      'trec -c true',
      'tfilter -- true',
      'tscript hello.yaml',
      'treplay greet.td',
      'trender-gif steps.cast',
      'trender-png steps.cast',
    ]) {
      expect(await sh.run(line)).toMatchObject({
        status: 2,
        stderr: expect.stringMatching(/^t[\w-]+: .*npm install.*\n$/),
      });
    }
  });
});

describe.concurrent('make install', () => {
  /** GNU make 3.81, which macOS has, ignores .SHELLFLAGS. */
  const MAKE = `make -s --no-print-directory -C ${ROOT} -o all .SHELLFLAGS=-c`;

  test('honours DESTDIR and PREFIX with spaces, needs no GNU tar, and lets everyone read', async ({ sh, needs }) => {
    needs('man', 'bsdtar');
    asNewUser(sh);
    await sh.out(`mkdir bsd && ln -s "$(command -v bsdtar)" bsd/tar && umask 077 &&
      PATH="$PWD/bsd:$PATH" ${MAKE} install DESTDIR="$PWD/my stage" PREFIX="/my prefix" && mv "my stage/my prefix" .`);
    sh.env.PATH = `${sh.path}/my prefix/bin:${sh.env.PATH}`;
    await checkPipeline(sh);
    expect(await sh.out('man -w -M "$PWD/my prefix/share/man" tcut')).toMatch(/my prefix.*tcut.1\n$/);
    expect(await sh.out('find -L "my prefix" ! -perm -004 -o -name spawn-helper ! -perm -005 -o -type l')).toBe('');
  });

  test('expands a tilde, and make uninstall removes only what it installed', async ({ sh }) => {
    await sh.out(`${MAKE} install 'PREFIX=~/local' && ln -s ../lib/other local/bin/tother`);
    expect(sh.has('local/bin/tcut')).toBe(true);
    expect(await sh.out(`${MAKE} uninstall 'PREFIX=~/local' && find local ! -type d`)).toBe('local/bin/tother\n');
  });

  test('fails when a dependency cannot be copied', async ({ sh }) => {
    await sh.out(`cp -R ${ROOT}/{Makefile,cmds,lib,dist,package*.json,LICENSE} .`);
    expect(await sh.run('make -s -o all .SHELLFLAGS=-c install PREFIX="$PWD/prefix"')).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('node_modules/'),
    });
  });
});
