// Turns options and the configuration into a relay's settings. Options win.
import { createSecureContext, type SecureContextOptions } from 'node:tls';
import { explain, quote, TermpipeError } from '../stream/errors.js';
import { parseSize } from '../stream/size.js';
import { type Micros, parseTime } from '../stream/time.js';
import { parseUrl } from '../stream/url.js';
import { type Address, DEFAULT_ADDRESS, isLoopback, parseAddress } from './address.js';
import { listOf, readSettingFile, type Section } from './config.js';
import type { LoginSettings, Token } from './logins.js';
import type { Provider } from './provider.js';
import { DEFAULT_LIMITS, type RelaySettings } from './relay.js';

export interface ServerValues {
  readonly listen?: Address;
  readonly teleterm?: Address;
  readonly redis?: string;
  readonly 'public-url'?: URL;
  readonly 'allowed-login-methods'?: string[];
  readonly 'token-file'?: string;
  readonly 'tls-cert'?: string;
  readonly 'tls-key'?: string;
  readonly 'tls-identity-file'?: string;
  readonly 'buffer-size'?: number;
  readonly 'read-timeout'?: Micros;
  readonly uid?: string;
  readonly gid?: string;
}

export interface ServerSettings extends RelaySettings {
  readonly teleterm: Address | undefined;
  readonly redis: string | undefined;
  readonly uid: string | undefined;
  readonly gid: string | undefined;
}

const PRESETS: Record<string, Record<string, string | undefined> | undefined> = {
  recurse_center: {
    auth_url: 'https://www.recurse.com/oauth/authorize',
    token_url: 'https://www.recurse.com/oauth/token',
    profile_url: 'https://www.recurse.com/api/v1/profiles/me',
  },
};

function count(text: string): number {
  if (/^[1-9]\d*$/.test(text)) return Number(text);
  throw new TermpipeError('it must be a whole number above 0');
}

/** teleterm keeps a provider's keys under `web` and `cli`. Our relay is the only client, so one set is enough. */
function providerOf(name: string, outer: Section): Provider {
  if (!/^[\w-]+$/.test(name) || name === 'plain' || name === 'token')
    throw new TermpipeError(`${quote(name)} cannot be the name of a provider`);
  const inner = ['web', 'cli'].find((key) => outer.keys.includes(key));
  const section = inner === undefined ? outer : outer.section(inner);
  const needed = (key: string): string => {
    const value = (key.endsWith('_url') ? section.get(key, parseUrl)?.href : section.text(key)) ?? PRESETS[name]?.[key];
    if (value) return value;
    throw new TermpipeError(`the configuration lacks oauth.${name}.${key}; see termpipe-live(7)`);
  };
  const provider = {
    clientId: needed('client_id'),
    secret: needed('client_secret'),
    authUrl: needed('auth_url'),
    tokenUrl: needed('token_url'),
    profileUrl: needed('profile_url'),
    redirectUrl: section.get('redirect_url', parseUrl)?.href,
    scope: section.text('scope'),
    nameField: section.text('name_field'),
    allowedUsers: section.get('allowed_users', listOf),
  };
  section.refuseOthers();
  return provider;
}

/** Each line is a token, or a user's name and their token. */
function tokensOf(path: string | undefined): Token[] {
  const lines =
    path === undefined
      ? []
      : readSettingFile(path)
          .toString()
          .split('\n')
          .map((line) => line.trim());
  const tokens = lines
    .filter((line) => /^[^#]/.test(line))
    .map((line): Token => {
      const [, user, secret = ''] = /^(?:(.*\S)\s+)?(\S+)$/.exec(line) ?? [];
      return { user, secret };
    });
  if (path !== undefined && tokens.length === 0) throw new TermpipeError(`${path}: the file holds no token`);
  const shared = process.env.TERMPIPE_TOKEN?.trim();
  return shared ? [...tokens, { secret: shared }] : tokens;
}

function loginsOf(asked: string[] | undefined, tokens: Token[], oauth: Section, local: boolean): LoginSettings {
  const providers = new Map(oauth.keys.map((name) => [name, providerOf(name, oauth.section(name))]));
  const configured = [...(tokens.length > 0 ? ['token'] : []), ...providers.keys()];
  const methods =
    asked?.flatMap((method) => (method === 'oauth' && providers.size > 0 ? [...providers.keys()] : [method])) ??
    (configured.length === 0 && local ? ['plain'] : configured);
  if (methods.length === 0)
    throw new TermpipeError(
      'other machines could reach this relay; give --token-file, or let anyone in with --allowed-login-methods plain',
    );
  const missing = methods.find((method) => method !== 'plain' && !configured.includes(method));
  if (missing === undefined) return { methods, tokens, providers };
  throw new TermpipeError(
    missing === 'token'
      ? 'there is no token; give --token-file or set TERMPIPE_TOKEN'
      : `the login method ${quote(missing)} is not plain, token or an [oauth.NAME] of the configuration`,
  );
}

function tlsOf(
  cert: string | undefined,
  key: string | undefined,
  identity: string | undefined,
): SecureContextOptions | undefined {
  const path = cert ?? identity;
  if (path === undefined && key !== undefined) throw new TermpipeError('a key needs its certificate; give --tls-cert');
  if (path === undefined) return undefined;
  const bytes = readSettingFile(path);
  const files = bytes.includes('-----BEGIN')
    ? { cert: bytes, key: key === undefined ? bytes : readSettingFile(key) }
    : { pfx: bytes };
  const options = { ...files, passphrase: process.env.TERMPIPE_TLS_PASSPHRASE ?? '' };
  try {
    createSecureContext(options);
    return options;
  } catch (error) {
    throw new TermpipeError(`${path}: not a certificate with its key, as PEM or PKCS #12 (${explain(error)})`);
  }
}

export function serverSettings(values: ServerValues, config: Section): ServerSettings {
  const server = config.section('server');
  const own = {
    listen: server.get('listen_address', parseAddress),
    teleterm: server.get('teleterm_address', parseAddress),
    redis: server.text('redis_url'),
    'public-url': server.get('public_url', parseUrl),
    'allowed-login-methods': server.get('allowed_login_methods', listOf),
    'token-file': server.path('token_file'),
    'tls-cert': server.path('tls_cert_file'),
    'tls-key': server.path('tls_key_file'),
    'tls-identity-file': server.path('tls_identity_file'),
    'buffer-size': server.get('buffer_size', count),
    'read-timeout': server.get('read_timeout', parseTime),
    uid: server.text('uid'),
    gid: server.text('gid'),
  } satisfies Record<keyof ServerValues, unknown>;
  const given = Object.fromEntries(Object.entries(values).filter(([, value]) => value !== undefined)) as ServerValues;
  const all: ServerValues = {
    ...own,
    ...(given['tls-identity-file'] === undefined ? {} : { 'tls-cert': undefined }),
    ...given,
  };
  const { listen = DEFAULT_ADDRESS, teleterm, redis, uid, gid, 'public-url': publicUrl } = all;
  const limits = {
    bufferSize: all['buffer-size'] ?? DEFAULT_LIMITS.bufferSize,
    readTimeout: (all['read-timeout'] ?? 0) || DEFAULT_LIMITS.readTimeout,
    maxStreams: server.get('max_streams', count) ?? DEFAULT_LIMITS.maxStreams,
    maxConnections: server.get('max_connections', count) ?? DEFAULT_LIMITS.maxConnections,
    maxMessageSize: server.get('max_message_size', count) ?? DEFAULT_LIMITS.maxMessageSize,
    maxRate: server.get('max_rate', count) ?? DEFAULT_LIMITS.maxRate,
    maxSize: server.get('max_terminal_size', parseSize) ?? DEFAULT_LIMITS.maxSize,
  };
  const allowedOrigins = server.get('allowed_origins', listOf);
  server.refuseOthers();
  const local = [listen.host, teleterm?.host, publicUrl?.hostname].every(
    (host) => host === undefined || isLoopback(host),
  );
  const logins = loginsOf(all['allowed-login-methods'], tokensOf(all['token-file']), config.section('oauth'), local);
  if (teleterm && !logins.methods.includes('plain'))
    throw new TermpipeError('tt clients can only log in by name; add plain to --allowed-login-methods');
  return {
    listen,
    teleterm,
    redis,
    uid,
    gid,
    publicUrl,
    limits,
    allowedOrigins,
    logins,
    tls: tlsOf(all['tls-cert'], all['tls-key'], all['tls-identity-file']),
  };
}
