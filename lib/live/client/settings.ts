// Turns options and the configuration into a connection's settings. Options win.
import { userInfo } from 'node:os';
import { readSettingFile, readSettingText } from '../../settings/document.js';
import { TermpipeError, type Warn } from '../../stream/errors.js';
import { parseUrl } from '../../stream/url.js';
import { DEFAULT_ADDRESS, formatAddress } from '../address.js';
import { type Config, loadConfig } from '../config.js';
import { checkedName } from '../protocol/refusal.js';
import type { Remote } from './connection.js';

export interface ClientValues {
  readonly server?: URL;
  readonly user?: string;
  readonly auth?: string;
  readonly 'token-file'?: string;
  readonly ca?: string;
  readonly config?: string;
}

export function ownName(): string {
  try {
    return (process.env.USER ?? '') || userInfo().username;
  } catch {
    return 'guest';
  }
}

function relayUrl(given: URL | undefined, client: NonNullable<Config['client']>, warn: Warn): URL {
  const { connect_address: address = formatAddress(DEFAULT_ADDRESS), tls } = client;
  if (given) {
    if (tls && given.protocol === 'http:') warn(`client.tls has no effect on ${given.origin}; write https:// for TLS`);
    return given;
  }
  const url = parseUrl(address.includes('://') ? address : `${tls ? 'https' : 'http'}://${address}`);
  if (tls && url.protocol === 'http:')
    throw new TermpipeError('client.tls is true, but client.connect_address is http://; change one');
  if (tls === false && url.protocol === 'https:') warn('client.tls has no effect; client.connect_address is https://');
  return url;
}

function tokenIn(path: string | undefined): string | undefined {
  if (path === undefined) return undefined;
  const token = readSettingText(path).trim().split(/\s+/).at(-1);
  if (!token) throw new TermpipeError(`${path}: the file holds no token`);
  return token;
}

/** Logs in first, if the way of logging in takes that. */
export async function remoteFor(values: ClientValues, tell: Warn): Promise<Remote> {
  const { client = {} } = await loadConfig(values.config, tell);
  const url = relayUrl(values.server, client, tell);
  const caFile = values.ca ?? client.ca_file;
  const auth = values.auth ?? client.auth;
  if (values.ca !== undefined && url.protocol === 'http:')
    tell(`--ca has no effect on ${url.origin}, which has no TLS`);
  if (values['token-file'] !== undefined && (auth ?? 'token') !== 'token')
    tell('--token-file has no effect on this login; give --auth token');
  const token =
    [tokenIn(values['token-file']), url.searchParams.get('token'), process.env.TERMPIPE_TOKEN?.trim()].find(Boolean) ??
    tokenIn(client.token_file);
  if (auth === 'token' && !token) throw new TermpipeError('there is no token; give --token-file or set TERMPIPE_TOKEN');
  if (token && !/^[!-~]+$/.test(token)) throw new TermpipeError('a token must be printable ASCII, with no space');
  const user = checkedName(values.user ?? client.username ?? ownName(), 'a user name');
  const remote = {
    url,
    user,
    token: auth === 'plain' ? undefined : (token ?? undefined),
    ca: caFile === undefined ? undefined : readSettingFile(caFile),
  };
  if (auth === undefined || auth === 'plain' || auth === 'token') return remote;
  return { ...remote, token: await (await import('./browser-login.js')).sessionFor(remote, auth, tell) };
}
