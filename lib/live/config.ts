// The configuration file, whose keys are teleterm's where it has them. Every command checks all of it.
import { existsSync } from 'node:fs';
import { homedir } from 'node:os';
import { dirname, join, resolve } from 'node:path';
import { readSettingText } from '../settings/document.js';
import { list, named, readDocument, type Reader, table, unused } from '../settings/shape.js';
import { parseToml } from '../settings/toml.js';
import { count, flag, number, parsed, text, time, word } from '../settings/values.js';
import { quote, TermpipeError, type Warn } from '../stream/errors.js';
import { parseSize } from '../stream/size.js';
import { parseUrl } from '../stream/url.js';
import { parseAddress } from './address.js';

export const listOf = (text: string): string[] =>
  text
    .split(',')
    .map((item) => item.trim())
    .filter(Boolean);

/** A list, or one text with commas, as teleterm takes. The items of a list stay as they are written. */
const items =
  <T>(reader: Reader<T>): Reader<T[]> =>
  (value, place) =>
    list(reader)(typeof value === 'string' ? listOf(value) : value, place);

/** As a browser writes it in its Origin header (RFC 6454), which is `null` for a page from a file. */
function parseOrigin(text: string): string {
  const url = URL.parse(text);
  if (text === 'null') return text;
  if (url && url.host !== '' && !text.includes('*') && /^\/?$/.test(url.pathname + url.search + url.hash))
    return `${url.protocol}//${url.host}`;
  throw new TermpipeError(`${quote(text)} is not an origin; write it like https://example.org`);
}

const href = parsed((text) => parseUrl(text).href);

const PROVIDER = {
  client_id: word,
  client_secret: text,
  auth_url: href,
  token_url: href,
  profile_url: href,
  redirect_url: href,
  scope: text,
  name_field: text,
  identity_field: text,
  allowed_users: items(word),
};

const providerKeys = table(PROVIDER);

const TELETERM_ONLY = {
  web: unused(
    table({ listen_address: text, public_address: text, server_address: text, allowed_login_methods: items(text) }),
    'tserve serves its pages as [server] says',
  ),
  command: unused(table({ buffer_size: count, command: text, args: list(text) }), 'give tstream or trec the command'),
  ttyrec: unused(table({ filename: text }), 'give trec or tplay the file'),
  play: unused(
    table({ play_at_start: flag, playback_ratio: number, max_frame_length: number }),
    'give tplay options instead',
  ),
};

/** A relative path starts at `folder`. */
function shapeIn(folder: string) {
  const path = parsed((name) => {
    if (name === '') throw new TermpipeError('the file name is empty');
    return resolve(folder, name.replace(/^~(?=\/)/, homedir()));
  });
  return table({
    server: table({
      listen_address: parsed(parseAddress, word),
      teleterm_address: parsed(parseAddress, word),
      redis_url: text,
      public_url: parsed(parseUrl),
      allowed_login_methods: items(text),
      allowed_origins: items(parsed(parseOrigin)),
      token_file: path,
      tls_cert_file: path,
      tls_key_file: path,
      tls_identity_file: path,
      uid: word,
      gid: word,
      buffer_size: count,
      // teleterm documents the first and reads the second.
      read_timeout: time,
      read_timeout_secs: time,
      max_streams: count,
      max_connections: count,
      max_message_size: count,
      max_rate: count,
      max_terminal_size: parsed(parseSize),
    }),
    client: table({ connect_address: text, tls: flag, auth: text, username: text, token_file: path, ca_file: path }),
    oauth: named(table({ ...PROVIDER, web: providerKeys, cli: providerKeys })),
    ...TELETERM_ONLY,
  });
}

export type Config = ReturnType<ReturnType<typeof shapeIn>>;

export type ProviderKeys = ReturnType<typeof providerKeys>;

/** teleterm keeps a provider's keys under `web` and `cli`. */
export type ProviderSection = ProviderKeys & { readonly web?: ProviderKeys; readonly cli?: ProviderKeys };

export async function loadConfig(given: string | undefined, warn: Warn): Promise<Config> {
  const home = (process.env.XDG_CONFIG_HOME ?? '') || join(homedir(), '.config');
  const path =
    given ??
    [join(home, 'termpipe/config.toml'), '/etc/termpipe/config.toml'].find((candidate) => existsSync(candidate));
  if (path === undefined) return {};
  return readDocument(await parseToml(readSettingText(path), path), shapeIn(dirname(path)), warn);
}
