// Loads a bundle through V8's code cache, which saves parsing it.
import { readFileSync, writeFileSync } from 'node:fs';
import { Script } from 'node:vm';
import { crc32 } from 'node:zlib';

interface Bundle {
  run(...words: string[]): Promise<void>;
  /** Runs a worker thread's share of many files. */
  work(): Promise<void>;
}

type Wrapper = (
  module: object,
  load: NodeJS.Require,
  filename: string,
  dirname: string,
  importModule: (url: string) => unknown,
  loadHeadless: () => object,
) => void;

/** The cache file ends in a checksum of this length. */
const SEAL_BYTES = 4;

/**
 * V8 crashes on a damaged cache, and on one from another release of the same Node series. Of the source it checks only
 * the length. So the checksum covers all three. V8 does refuse a cache that was made under other flags.
 */
function seal(code: Buffer, source: Buffer): Buffer {
  const runtime = [process.version, process.versions.v8, process.platform, process.arch].join(' ');
  const sum = Buffer.alloc(SEAL_BYTES);
  sum.writeUInt32BE(crc32(code, crc32(source, crc32(runtime))));
  return sum;
}

function readCache(cache: string, source: Buffer): Buffer | undefined {
  try {
    const content = readFileSync(cache);
    const code = content.subarray(0, -SEAL_BYTES);
    return seal(code, source).equals(content.subarray(-SEAL_BYTES)) ? code : undefined;
  } catch {
    return undefined; // The cache only saves time.
  }
}

// `engines` is only advice to npm, and the Node on PATH can change after installing.
if (typeof process.getBuiltinModule !== 'function') {
  writeFileSync(
    2,
    `termpipe: Node.js ${process.version} is not supported; use 20.19 or a later 20, or 22.3 or later\n`,
  );
  process.exit(2);
}

/** Saves the cache of each script that has been compiled. */
const savers: (() => void)[] = [];

/** Compiles a script with `dist/NAME.cache`, and returns its value. `source` is what `text` was made of. */
function evaluate(text: string, source: Buffer, filename: string, name: string): unknown {
  const cache = `${import.meta.dirname}/${name}.cache`;
  const script = new Script(text, { filename, cachedData: readCache(cache, source) });
  savers.push(() => {
    const code = script.createCachedData();
    writeFileSync(cache, Buffer.concat([code, seal(code, source)]));
  });
  return script.runInThisContext();
}

let emulator: object | undefined;

/** The emulator's package is one file that imports nothing, so it can have a cache too. */
function loadHeadless(): object {
  if (emulator) return emulator;
  const filename = require.resolve('@xterm/headless');
  const source = readFileSync(filename);
  const fill = evaluate(`(function (exports) {${source.toString()}\n})`, source, filename, 'emulator');
  emulator = {};
  (fill as (exports: object) => void)(emulator);
  return emulator;
}

/** Loads `dist/NAME.cjs`. */
export function load(name: string): Bundle & { saveCaches(): void } {
  const filename = `${import.meta.dirname}/${name}.cjs`;
  const source = readFileSync(filename);
  const wrapper = evaluate(source.toString('latin1'), source, filename, name) as Wrapper;
  const bundle = { exports: {} as Bundle };
  wrapper(bundle, require, filename, import.meta.dirname, (url) => import(url), loadHeadless);
  return {
    run: (...words) => bundle.exports.run(...words),
    work: () => bundle.exports.work(),
    saveCaches() {
      for (const save of savers) save();
    },
  };
}
