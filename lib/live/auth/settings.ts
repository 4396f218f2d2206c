// Which logins a relay accepts, from its options, its token file and the [oauth] sections.
import { readSettingText } from '../../settings/document.js';
import { advice } from '../../settings/shape.js';
import { quote, TermpipeError, type Warn } from '../../stream/errors.js';
import { splitLines } from '../../stream/line-splitting.js';
import type { ProviderKeys, ProviderSection } from '../config.js';
import type { LoginSettings, Token } from './logins.js';
import { CHOSEN_FIELDS, type Provider, VOUCHED_FIELDS } from './provider.js';

const RECURSE_CENTER: ProviderKeys = {
  auth_url: 'https://www.recurse.com/oauth/authorize',
  token_url: 'https://www.recurse.com/oauth/token',
  profile_url: 'https://www.recurse.com/api/v1/profiles/me',
};

/** Our relay is the provider's only client, so one of teleterm's two sets of keys is enough. */
function keysOf(name: string, { web, cli, ...outer }: ProviderSection, warn: Warn): ProviderKeys {
  const inner = web ?? cli ?? {};
  const twice = Object.keys(inner).find((key) => key in outer);
  if (twice !== undefined) throw new TermpipeError(`oauth.${name} has ${twice} twice; remove one`);
  if (web && cli?.allowed_users)
    throw new TermpipeError(`oauth.${name}.cli.allowed_users would guard nothing; move it to [oauth.${name}.web]`);
  if (web && cli) warn(`[oauth.${name}.cli] has no effect; commands log in through [oauth.${name}.web] too`);
  return { ...(name === 'recurse_center' ? RECURSE_CENTER : {}), ...outer, ...inner };
}

function checkIdentity(name: string, { allowedUsers, identityField, nameField }: Provider, warn: Warn): void {
  if (identityField !== undefined && CHOSEN_FIELDS.includes(identityField))
    throw new TermpipeError(
      `oauth.${name}.identity_field: users choose their own ${identityField}; name a field such as sub or email`,
    );
  if (allowedUsers && identityField === undefined && nameField !== undefined && !VOUCHED_FIELDS.includes(nameField))
    throw new TermpipeError(
      `oauth.${name}.allowed_users cannot rest on the name_field ${quote(nameField)}; set identity_field to a field that the provider vouches for`,
    );
  if (allowedUsers?.length === 0) warn(`oauth.${name}.allowed_users is empty, so nobody can log in with ${name}`);
}

function providerOf(name: string, section: ProviderSection, warn: Warn): Provider {
  if (!/^[\w-]+$/.test(name) || name === 'plain' || name === 'token')
    throw new TermpipeError(`${quote(name)} cannot be the name of a provider`);
  const keys = keysOf(name, section, warn);
  const needed = (key: Exclude<keyof ProviderKeys, 'allowed_users'>): string => {
    if (keys[key]) return keys[key];
    throw new TermpipeError(`the configuration lacks oauth.${name}.${key}; see termpipe-live(7)`);
  };
  const provider = {
    clientId: needed('client_id'),
    secret: needed('client_secret'),
    authUrl: needed('auth_url'),
    tokenUrl: needed('token_url'),
    profileUrl: needed('profile_url'),
    redirectUrl: keys.redirect_url,
    scope: keys.scope,
    nameField: keys.name_field,
    identityField: keys.identity_field,
    allowedUsers: keys.allowed_users,
  };
  checkIdentity(name, provider, warn);
  return provider;
}

/** Each line is a token, or a user's name and their token. */
function tokensIn(path: string): Token[] {
  const tokens = splitLines(readSettingText(path))
    .map((line) => line.trim())
    .filter((line) => /^[^#]/.test(line))
    .map((line): Token => {
      const [, user, secret = ''] = /^(?:(.*\S)\s+)?(\S+)$/.exec(line) ?? [];
      return { user, secret };
    });
  if (tokens.length === 0) throw new TermpipeError(`${path}: the file holds no token`);
  return tokens;
}

/** `oauth` stands for every provider. */
function checkedMethods(asked: readonly string[], hasTokens: boolean, providers: readonly string[]): string[] {
  const methods = asked.flatMap((method) => (method === 'oauth' && providers.length > 0 ? providers : [method]));
  const known = ['plain', 'token', ...providers];
  const stray = methods.find((method) => !known.includes(method));
  if (stray !== undefined)
    throw new TermpipeError(
      `the login method ${quote(stray)} is not plain, token or an [oauth.NAME] of the configuration; ${advice(stray, known)}`,
    );
  if (methods.length === 0) throw new TermpipeError(`no login method is allowed; choose from ${known.join(', ')}`);
  if (methods.includes('token') && !hasTokens)
    throw new TermpipeError('there is no token; give --token-file or set TERMPIPE_TOKEN');
  return [...new Set(methods)];
}

function defaultMethods(hasTokens: boolean, providers: readonly string[], local: boolean): string[] {
  const configured = [...(hasTokens ? ['token'] : []), ...providers];
  if (configured.length > 0) return configured;
  if (local) return ['plain'];
  throw new TermpipeError(
    'other machines could reach this relay, by its address or its public URL; give --token-file, or let anyone in with --allowed-login-methods plain',
  );
}

export interface LoginValues {
  readonly methods: readonly string[] | undefined;
  readonly tokenFile: string | undefined;
  readonly oauth: ReadonlyMap<string, ProviderSection> | undefined;
  /** Whether only this machine can reach the relay. */
  readonly local: boolean;
}

export function loginSettings({ methods: asked, tokenFile, oauth, local }: LoginValues, warn: Warn): LoginSettings {
  const tokens = tokenFile === undefined ? [] : tokensIn(tokenFile);
  const shared = process.env.TERMPIPE_TOKEN?.trim();
  if (shared) tokens.push({ secret: shared });
  const providers = new Map([...(oauth ?? [])].map(([name, section]) => [name, providerOf(name, section, warn)]));
  const names = [...providers.keys()];
  const hasTokens = tokens.length > 0;
  const methods = asked ? checkedMethods(asked, hasTokens, names) : defaultMethods(hasTokens, names, local);
  if (hasTokens && !methods.includes('token'))
    warn(
      `${tokenFile === undefined ? 'TERMPIPE_TOKEN' : '--token-file'} has no effect; add token to --allowed-login-methods`,
    );
  for (const [name, { allowedUsers }] of providers) {
    if (!methods.includes(name)) warn(`[oauth.${name}] has no effect; add ${name} to --allowed-login-methods`);
    else if (allowedUsers && methods.includes('plain'))
      warn(`oauth.${name}.allowed_users keeps nobody out; remove plain from --allowed-login-methods`);
  }
  return { methods, tokens, providers };
}
