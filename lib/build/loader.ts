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

/** Loads `dist/NAME.cjs`. */
export function load(name: string): Bundle & { saveCache(): void } {
  const filename = `${import.meta.dirname}/${name}.cjs`;
  const cache = `${import.meta.dirname}/${name}.cache`;
  const source = readFileSync(filename);
  const script = new Script(source.toString('latin1'), { filename, cachedData: readCache(cache, source) });
  const bundle = { exports: {} as Bundle };
  (script.runInThisContext() as Wrapper)(bundle, require, filename, import.meta.dirname, (url) => import(url));
  return {
    run: (...words) => bundle.exports.run(...words),
    work: () => bundle.exports.work(),
    saveCache() {
      const code = script.createCachedData();
      writeFileSync(cache, Buffer.concat([code, seal(code, source)]));
    },
  };
}
