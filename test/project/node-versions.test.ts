// The built commands and library under other releases of Node than the one that built them.
import { describe, expect } from 'vitest';
import manifest from '../../package.json' with { type: 'json' };
import { cast, letters, ROOT, test } from '../support/shell.js';

const OLDEST = manifest.engines.node.match(/\d+\.\d+\.\d+/g);
const NEWEST = '26.15.0';

/** What npm's `node` package installs. As a dependency it would weigh on every install, and shadow `node` in scripts. */
const PACKAGE = process.platform === 'darwin' && process.arch === 'arm64' ? 'node-bin' : 'node';

/** Puts a release first on PATH. It is fetched once for each checkout. */
async function useNode(sh, version) {
  const folder = `${ROOT}/node_modules/.cache/node-${version}`;
  const { env } = sh;
  sh.env = process.env;
  await sh.out(`[ -d ${folder} ] || {
    npm pack --prefer-offline ${PACKAGE}-${process.platform}-${process.arch}@${version} &&
    tar -xf *.tgz package/bin/node && mv package/bin ${folder}.part && mv ${folder}.part ${folder}; }`);
  sh.env = { ...env, PATH: `${folder}:${env.PATH}` };
}

/** Between them they load every package, and each kind of module. */
const JOBS = [
  'tcat steps.cast | tspeed 2 | tcut -s 1 -e 2 | tplay --no-delay',
  'trec -c "echo hello" | trender-text',
  'tscript --fast hello.yaml | trender-text',
  'tconvert steps.cast -o steps.ttyrec.gz && trender-text steps.ttyrec.gz',
  'tredact steps.cast | trender-html',
  'trender-svg steps.cast | cksum',
  'trender-gif steps.cast | cksum',
  'tspeed 2 long.cast | cksum',
  'tcut --help',
  'node library.mjs',
];

const LIBRARY = `import { Player, readRecording } from 'termpipe';
await new Player(await readRecording('steps.cast'), { delay: false, write: (text) => process.stdout.write(text) }).play();`;

async function runJobs(sh) {
  const results = {};
  for (const line of JOBS) {
    const { status, stdout, stderr } = await sh.run(line);
    results[line] = { status, stdout, stderr };
  }
  return results;
}

describe.concurrent('under another Node', { timeout: 400_000 }, () => {
  let reference;

  test.for([...OLDEST, NEWEST])('%s gives the same results, and no warning of its own', async (version, { sh }) => {
    await sh.out(`cp -R ${ROOT}/man/examples/* . && mkdir node_modules && ln -s ${ROOT} node_modules/termpipe`);
    sh.write('library.mjs', LIBRARY);
    // Long enough for the commands to set V8's flags.
    sh.write('long.cast', cast(Array.from({ length: 3000 }, (_, time) => [time, 'o', 'x'.repeat(1000)])));
    reference ??= runJobs(sh);
    const expected = await reference;
    expect(JOBS.filter((line) => expected[line].status !== 0)).toEqual([]);
    await useNode(sh, version);
    expect(await sh.out('node --version')).toBe(`v${version}\n`);
    expect(await runJobs(sh)).toEqual(expected);
  });

  test('one that is too old is refused in a line', async ({ sh }) => {
    sh.write('old.cjs', 'delete process.getBuiltinModule;');
    expect(await sh.run('NODE_OPTIONS="-r ./old.cjs" tspeed 2', cast(letters(1)))).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(/^termpipe: Node.js \S+ is not supported; use .*\n$/),
    });
  });
});
