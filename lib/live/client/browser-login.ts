// A command's side of an OAuth login: the browser goes to the relay, and comes back to a port on loopback (RFC 8252).
import { spawn } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { existsSync, mkdirSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { homedir } from 'node:os';
import { join } from 'node:path';
import { readSettingFile } from '../../settings/document.js';
import { fileError, TermpipeError, type Warn } from '../../stream/errors.js';
import { Wakeup } from '../../stream/wakeup.js';
import { listen } from '../address.js';
import { digest, sameSecret } from '../auth/logins.js';
import { Refusal } from '../protocol/refusal.js';
import { listStreams, type Remote } from './connection.js';

const PATIENCE_MS = 300_000;

function openBrowser(url: string): void {
  const program =
    (process.env.BROWSER ?? '') ||
    (process.platform === 'darwin' ? 'open' : (process.env.DISPLAY ?? process.env.WAYLAND_DISPLAY) ? 'xdg-open' : '');
  // The user has the address anyway.
  if (program !== '')
    spawn(program, [url], { stdio: 'ignore', detached: true })
      .on('error', () => undefined)
      .unref();
}

async function logIn(relay: URL, method: string, tell: Warn): Promise<string> {
  const state = randomBytes(16).toString('base64url');
  const arrived = new Wakeup();
  const result = { session: '' };
  const server = createServer((request, response) => {
    const query = new URLSearchParams(request.url?.replace(/^[^?]*/, ''));
    const session = sameSecret(query.get('state') ?? '', state) ? (query.get('session') ?? '') : '';
    response.writeHead(session === '' ? 400 : 200, { 'content-type': 'text/plain', connection: 'close' });
    response.end(
      session === '' ? 'This is not the login that was asked for.\n' : 'You are logged in, and can close this page.\n',
    );
    if (session === '') return;
    result.session = session;
    response.on('close', arrived.wake);
  });
  const { port } = await listen(server, { host: '127.0.0.1', port: 0 });
  const url = `${relay.origin}/login/${encodeURIComponent(method)}?port=${port}&state=${state}`;
  tell(`to log in, open ${url}`);
  openBrowser(url);
  await arrived.wait(PATIENCE_MS);
  server.close().closeAllConnections();
  if (result.session === '') throw new TermpipeError('the login was not finished in time; try again');
  return result.session;
}

/** The session that is kept for this relay, or else a new one. */
export async function sessionFor(remote: Remote, method: string, tell: Warn): Promise<string> {
  const folder = join((process.env.XDG_STATE_HOME ?? '') || join(homedir(), '.local/state'), 'termpipe');
  const path = join(folder, `session-${digest(`${remote.url.origin} ${method}`).slice(0, 16)}`);
  const kept = existsSync(path) ? readSettingFile(path).toString() : '';
  try {
    await listStreams({ ...remote, token: kept || undefined });
    if (kept !== '') return kept;
  } catch (error) {
    const refused = error instanceof Refusal && error.status === 401;
    if (!refused && kept === '') throw error;
    if (!refused) return kept;
  }
  const session = await logIn(remote.url, method, tell);
  try {
    mkdirSync(folder, { recursive: true, mode: 0o700 });
    writeFileSync(path, session, { mode: 0o600 });
  } catch (error) {
    tell(`the login could not be kept: ${fileError(path, error).message}`);
  }
  return session;
}
