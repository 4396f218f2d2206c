// Runs the built commands as users do: from a shell, in a folder of their own.
import { spawn } from 'node:child_process';
import { existsSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join, resolve } from 'node:path';
import { test as base, vi } from 'vitest';
import { locate } from './programs.js';

export const ROOT = resolve(import.meta.dirname, '../..');

export class Workspace {
  path = mkdtempSync(join(tmpdir(), 'termpipe-test-'));
  env: Record<string, string> = {
    PATH: `${ROOT}/dist/bin:${process.env.PATH}`,
    HOME: this.path,
    SHELL: '/bin/sh',
    TERM: 'xterm-256color',
    LANG: 'C.UTF-8',
    PS1: '$ ',
  };
  cleanups = [];

  write(name, content) {
    mkdirSync(dirname(join(this.path, name)), { recursive: true });
    writeFileSync(join(this.path, name), content);
  }

  bytes = (name) => readFileSync(join(this.path, name));
  read = (name) => (this.has(name) ? this.bytes(name).toString() : '');
  has = (name) => existsSync(join(this.path, name));
  list = (folder = '.') => readdirSync(join(this.path, folder)).sort();

  /** Starts a bash command with no controlling terminal. Its output so far is in `stdout` and `stderr`. */
  start(line) {
    const child = spawn('bash', ['--norc', '-o', 'pipefail', '-c', line], {
      cwd: this.path,
      env: this.env,
      detached: true,
    });
    const chunks = [];
    let running = true;
    const job = {
      child,
      stdin: child.stdin.on('error', () => {}),
      stderr: '',
      get stdout() {
        return Buffer.concat(chunks).toString();
      },
      done: new Promise((done) => {
        child.on('close', (status, signal) => {
          running = false;
          done({ status: status ?? signal, stdout: job.stdout, stderr: job.stderr, bytes: Buffer.concat(chunks) });
        });
      }),
    };
    child.stdout.on('data', (chunk) => chunks.push(chunk));
    child.stderr.setEncoding('utf8').on('data', (text) => (job.stderr += text));
    this.cleanups.push(() => running && killGroup(child.pid));
    return job;
  }

  run(line, input: string | Buffer = '') {
    const job = this.start(line);
    job.stdin.end(input);
    return job.done;
  }

  /** The output of a command that must succeed. */
  async out(line, input: string | Buffer = '') {
    const { status, stdout, stderr } = await this.run(line, input);
    if (status !== 0) throw new Error(`${line}: status ${status}: ${stderr}${stdout.slice(-2000)}`);
    return stdout;
  }

  async events(line, input: string | Buffer = '') {
    return parseCast(await this.out(line, input)).events;
  }

  async close() {
    for (const cleanup of this.cleanups.reverse()) await cleanup();
    // A shell that is ending may still write its history, and `maxRetries` does not list the folder again.
    await vi.waitFor(() => rmSync(this.path, { recursive: true, force: true }), { timeout: 30_000 });
  }
}

export function killGroup(pid) {
  try {
    process.kill(-pid, 'SIGKILL');
  } catch {
    // It has just ended.
  }
}

export const test = base.extend<{ sh: Workspace; needs }>({
  // eslint-disable-next-line no-empty-pattern -- Vitest reads a fixture's dependencies from this pattern.
  sh: async ({}, use) => {
    const workspace = new Workspace();
    await use(workspace);
    await workspace.close();
  },
  /** Skips the test without an outside program or file, or fails it in CI. */
  needs: async ({ skip }, use) => {
    await use((...programs) => {
      const missing = programs.filter((name) => locate(name) === undefined);
      if (missing.length > 0 && process.env.CI === 'true') throw new Error(`not installed: ${missing}`);
      if (missing.length > 0) skip(`not installed: ${missing}`);
    });
  },
});

export const cast = (events, header = {}) =>
  [{ version: 2, width: 80, height: 24, ...header }, ...events].map((line) => `${JSON.stringify(line)}\n`).join('');

export function parseCast(text) {
  const [header, ...events] = text
    .split('\n')
    .slice(0, -1)
    .map((line) => JSON.parse(line));
  return { header, events };
}

export const outputOf = (events, code = 'o') =>
  events
    .filter((event) => event[1] === code)
    .map((event) => event[2])
    .join('');

/** Output events at the given times, whose texts are a, b, c and so on. */
export const letters = (...times) => times.map((time, at) => [time, 'o', String.fromCharCode(97 + at)]);
