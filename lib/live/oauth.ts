// The relay's side of OAuth 2's authorisation code grant (RFC 6749), with PKCE (RFC 7636).
import { quote } from '../stream/errors.js';
import { isRecord } from '../stream/header.js';
import { digest, type Identity } from './logins.js';
import type { Provider } from './provider.js';
import { Refusal } from './refusal.js';

const TIMEOUT_MS = 10_000;

export function authorisationUrl(provider: Provider, redirect: string, state: string, verifier: string): string {
  const url = new URL(provider.authUrl);
  const fields = {
    response_type: 'code',
    client_id: provider.clientId,
    redirect_uri: redirect,
    state,
    scope: provider.scope,
    code_challenge: digest(verifier),
    code_challenge_method: 'S256',
  };
  for (const [name, value] of Object.entries(fields)) if (value !== undefined) url.searchParams.set(name, value);
  return url.href;
}

async function ask(
  url: string,
  headers: Record<string, string>,
  body?: URLSearchParams,
): Promise<Record<string, unknown>> {
  try {
    const response = await fetch(url, {
      method: body ? 'POST' : 'GET',
      headers: { accept: 'application/json', ...headers },
      body,
      redirect: 'error',
      signal: AbortSignal.timeout(TIMEOUT_MS),
    });
    const answer: unknown = await response.json();
    if (response.ok && isRecord(answer)) return answer;
  } catch {
    throw new Refusal(502, 'the login provider gave no answer; try again');
  }
  throw new Refusal(401, 'the login provider refused the login');
}

/** Trades a code for the identity of the user who got it. */
export async function redeem(
  method: string,
  provider: Provider,
  code: string,
  redirect: string,
  verifier: string,
): Promise<Identity> {
  const grant = {
    grant_type: 'authorization_code',
    code,
    redirect_uri: redirect,
    code_verifier: verifier,
    client_id: provider.clientId,
    client_secret: provider.secret,
  };
  const { access_token: token } = await ask(provider.tokenUrl, {}, new URLSearchParams(grant));
  if (typeof token !== 'string') throw new Refusal(401, 'the login provider refused the login');
  const profile = await ask(provider.profileUrl, { authorization: `Bearer ${token}` });
  const field = (names: readonly string[]): string | undefined =>
    names
      .map((name) => profile[name])
      .find((value) => typeof value === 'string' || typeof value === 'number')
      ?.toString();
  const user = field(
    provider.nameField ? [provider.nameField] : ['login', 'preferred_username', 'username', 'name', 'email'],
  );
  if (user === undefined) throw new Refusal(502, 'the profile has no name; set name_field');
  if (provider.allowedUsers?.includes(user) === false) throw new Refusal(403, `${quote(user)} may not use this relay`);
  return { user: user.slice(0, 64).toWellFormed(), owner: `oauth:${method}:${field(['id', 'sub']) ?? user}` };
}
