// Turns options and the configuration into a relay's settings. Options win.
import { TermpipeError, type Warn } from '../../stream/errors.js';
import { type Micros, SECOND } from '../../stream/time.js';
import { type Address, DEFAULT_ADDRESS, isLoopback } from '../address.js';
import { loginSettings } from '../auth/settings.js';
import type { Config } from '../config.js';
import { readCertificate } from './certificate.js';
import type { Limits } from './hub.js';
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

type ServerKeys = NonNullable<Config['server']>;

/** Node's timers go no further than 2^31 ms. */
const MAX_TIMEOUT_DAYS = 24;

function readTimeoutOf(values: ServerValues, server: ServerKeys, warn: Warn): Micros {
  if (server.read_timeout !== undefined && server.read_timeout_secs !== undefined)
    throw new TermpipeError('server.read_timeout and server.read_timeout_secs are one setting; remove one');
  const timeout = values['read-timeout'] ?? server.read_timeout ?? server.read_timeout_secs;
  if (timeout === undefined) return DEFAULT_LIMITS.readTimeout;
  if (timeout === 0) {
    warn(`--read-timeout 0 has no effect; it stays at ${DEFAULT_LIMITS.readTimeout / SECOND} s`);
    return DEFAULT_LIMITS.readTimeout;
  }
  const longest = MAX_TIMEOUT_DAYS * 24 * 3600 * SECOND;
  if (timeout > longest) warn(`--read-timeout is cut to its limit of ${MAX_TIMEOUT_DAYS} days`);
  return Math.min(timeout, longest);
}

const limitsOf = (values: ServerValues, server: ServerKeys, warn: Warn): Limits => ({
  bufferSize: values['buffer-size'] ?? server.buffer_size ?? DEFAULT_LIMITS.bufferSize,
  readTimeout: readTimeoutOf(values, server, warn),
  maxStreams: server.max_streams ?? DEFAULT_LIMITS.maxStreams,
  maxConnections: server.max_connections ?? DEFAULT_LIMITS.maxConnections,
  maxMessageSize: server.max_message_size ?? DEFAULT_LIMITS.maxMessageSize,
  maxRate: server.max_rate ?? DEFAULT_LIMITS.maxRate,
  maxSize: server.max_terminal_size ?? DEFAULT_LIMITS.maxSize,
});

export function serverSettings(values: ServerValues, { server = {}, oauth }: Config, warn: Warn): ServerSettings {
  const listen = values.listen ?? server.listen_address ?? DEFAULT_ADDRESS;
  const teleterm = values.teleterm ?? server.teleterm_address;
  const publicUrl = values['public-url'] ?? server.public_url;
  if (publicUrl && publicUrl.href !== `${publicUrl.origin}/`)
    warn(`only ${publicUrl.origin} of --public-url has an effect; a relay is at the root of its host`);
  const local = [listen.host, teleterm?.host, publicUrl?.hostname].every(
    (host) => host === undefined || isLoopback(host),
  );
  const methods = values['allowed-login-methods'] ?? server.allowed_login_methods;
  const logins = loginSettings({ methods, tokenFile: values['token-file'] ?? server.token_file, oauth, local }, warn);
  if (teleterm && !logins.methods.includes('plain'))
    throw new TermpipeError('tt clients can only log in by name; add plain to --allowed-login-methods');
  // A certificate among the options replaces the configured one, whichever form each has.
  const isReplaced = (values['tls-cert'] ?? values['tls-identity-file']) !== undefined;
  const files = {
    cert: isReplaced ? values['tls-cert'] : server.tls_cert_file,
    identity: isReplaced ? values['tls-identity-file'] : server.tls_identity_file,
    key: values['tls-key'] ?? server.tls_key_file,
  };
  return {
    listen,
    teleterm,
    redis: values.redis ?? server.redis_url,
    uid: values.uid ?? server.uid,
    gid: values.gid ?? server.gid,
    publicUrl,
    limits: limitsOf(values, server, warn),
    allowedOrigins: server.allowed_origins,
    logins,
    tls: readCertificate(files, warn),
  };
}
