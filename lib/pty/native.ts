// The only use of node-pty, through its private `native` binding (version pinned; see test/lib/pty/native.test.ts).
// Its public class destroys the socket while output is still in the kernel, spins when the child does not read,
// and cannot give bytes together with IUTF8.
import { existsSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { TermpipeError } from '../stream/errors.js';
import type { Size } from '../stream/size.js';

type OnExit = (code: number, signal: number) => void;

interface Binding {
  fork(
    file: string,
    args: string[],
    env: string[],
    cwd: string,
    cols: number,
    rows: number,
    uid: number,
    gid: number,
    utf8: boolean,
    helper: string,
    onExit: OnExit,
  ): { fd: number; pid: number; pty: string };
  resize(fd: number, cols: number, rows: number, pixelWidth: number, pixelHeight: number): void;
}

const SAME_USER = -1;
const UNKNOWN_PIXELS = 0;
const MEMORY_MAP = '/proc/self/maps';
const load = createRequire(import.meta.url);

let binding: Binding | undefined;

function packageFolder(): string {
  try {
    return dirname(load.resolve('node-pty/package.json'));
  } catch (cause) {
    throw new TermpipeError(
      "running a program needs the optional package node-pty; install termpipe again with 'npm install --include=optional'",
      { cause },
    );
  }
}

/** node-pty prefers what was compiled here to the binaries that it ships. */
const isCompiled = (folder: string): boolean => existsSync(join(folder, 'build/Release/pty.node'));

const usesMusl = (): boolean => existsSync(MEMORY_MAP) && readFileSync(MEMORY_MAP, 'latin1').includes('/ld-musl-');

/** `npm run` works even where install scripts are blocked, which `npm rebuild` does not. */
function noBinary(folder: string, cause?: unknown): TermpipeError {
  const system = `${process.platform}-${process.arch}${usesMusl() ? ' with musl' : ''}`;
  return new TermpipeError(
    `node-pty has no binary that works on this system (${system}); to build one, install python3, make and a C++ ` +
      `compiler, then run 'npm_config_build_from_source=true npm run install' in ${folder}`,
    { cause },
  );
}

/** Loads node-pty, or says how to get it. */
export function loadBinding(): Binding {
  if (binding) return binding;
  const folder = packageFolder();
  // The shipped binaries are for glibc. musl's loader accepts that library's name, so loading them is no check.
  if (!isCompiled(folder) && usesMusl()) throw noBinary(folder);
  try {
    binding = (load('node-pty') as { native: Binding }).native;
  } catch (cause) {
    throw noBinary(folder, cause);
  }
  return binding;
}

/** On macOS the child starts through a helper program, which lies beside the binary. */
function spawnHelper(): string {
  if (process.platform !== 'darwin') return '';
  const folder = packageFolder();
  return join(folder, isCompiled(folder) ? 'build/Release' : `prebuilds/darwin-${process.arch}`, 'spawn-helper');
}

export interface Forked {
  /** The master side, non-blocking. */
  readonly fd: number;
  readonly pid: number;
  /** The name of the slave side. */
  readonly device: string;
}

/** Starts a program as the leader of a new session on a new pty. `env` holds `NAME=VALUE` strings. */
export function forkPty(command: readonly string[], env: string[], cwd: string, size: Size, onExit: OnExit): Forked {
  const [file = '', ...args] = command;
  const { cols, rows } = size;
  const child = loadBinding().fork(file, args, env, cwd, cols, rows, SAME_USER, SAME_USER, true, spawnHelper(), onExit);
  return { fd: child.fd, pid: child.pid, device: child.pty };
}

export function resizePty(fd: number, { cols, rows }: Size): void {
  loadBinding().resize(fd, cols, rows, UNKNOWN_PIXELS, UNKNOWN_PIXELS);
}
