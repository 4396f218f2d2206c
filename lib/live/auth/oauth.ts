// The relay's side of OAuth 2's authorisation code grant (RFC 6749), with PKCE (RFC 7636).
import { randomUUID } from 'node:crypto';
import { errorCode, quote } from '../../stream/errors.js';
import { isRecord } from '../../stream/header.js';
import { parseJson } from '../../stream/json.js';
import { Refusal } from '../protocol/refusal.js';
import { digest, type Identity } from './logins.js';
import { accountOf, admits, nameOf, type Provider } from './provider.js';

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

/** The relay logs a refusal, so its owner learns the provider's reason. */
export const refusedBy = (method: string, reason: string): Refusal =>
  new Refusal(401, `the login provider ${method} refused the login (${reason})`);

interface Reply {
  readonly status: number;
  readonly fields: Record<string, unknown>;
  /** The error code (RFC 6749 5.2, RFC 6750 3), or else the status. A description is left out: it may quote a secret. */
  readonly reason: string;
}

async function ask(url: string, headers: Record<string, string>, form?: Record<string, string>): Promise<Reply> {
  try {
    const response = await fetch(url, {
      method: form ? 'POST' : 'GET',
      headers: { accept: 'application/json', ...headers },
      body: form && new URLSearchParams(form),
      redirect: 'manual',
      signal: AbortSignal.timeout(TIMEOUT_MS),
    });
    const { status } = response;
    const answer = parseJson(await response.text());
    const fields = isRecord(answer) ? answer : {};
    const code = fields.error ?? /\berror="([^"]+)"/.exec(response.headers.get('www-authenticate') ?? '')?.[1];
    return { status, fields, reason: typeof code === 'string' ? quote(code) : `status ${status}` };
  } catch (error) {
    const cause = error instanceof Error ? (errorCode(error.cause) ?? error.name) : 'no reason';
    throw new Refusal(502, `the login provider gave no answer (${cause}); try again`);
  }
}

const failure = (method: string, { status }: Reply, reason: string): Refusal =>
  status >= 500
    ? new Refusal(502, `the login provider ${method} failed (${reason}); try again`)
    : refusedBy(method, reason);

/** RFC 6749 2.3.1 has both parts form-encoded before they are joined. */
function basicCredentials({ clientId, secret }: Provider): string {
  const encode = (text: string): string => new URLSearchParams({ '': text }).toString().slice('='.length);
  return `Basic ${btoa(`${encode(clientId)}:${encode(secret)}`)}`;
}

const tokenOf = ({ status, fields: { access_token: token } }: Reply): string | undefined =>
  status < 300 && typeof token === 'string' ? token : undefined;

/** Those providers that want the secret in the body refuse Basic in all manner of ways, so any refusal leads there. */
async function accessToken(method: string, provider: Provider, grant: Record<string, string>): Promise<string> {
  const { tokenUrl, clientId, secret } = provider;
  const byBasic = await ask(tokenUrl, { authorization: basicCredentials(provider) }, grant);
  const last =
    tokenOf(byBasic) === undefined
      ? await ask(tokenUrl, {}, { ...grant, client_id: clientId, client_secret: secret })
      : byBasic;
  const token = tokenOf(last);
  if (token !== undefined) return token;
  throw failure(method, last, [...new Set([byBasic.reason, last.reason])].join(', then '));
}

/** Trades a code for the identity of the user who got it. */
export async function redeem(
  method: string,
  provider: Provider,
  code: string,
  redirect: string,
  verifier: string,
): Promise<Identity> {
  const grant = { grant_type: 'authorization_code', code, redirect_uri: redirect, code_verifier: verifier };
  const token = await accessToken(method, provider, grant);
  const reply = await ask(provider.profileUrl, { authorization: `Bearer ${token}` });
  if (reply.status >= 300) throw failure(method, reply, reply.reason);
  const profile = reply.fields;
  const user = nameOf(provider, profile);
  if (user === undefined) throw new Refusal(502, 'the profile has no name; set name_field');
  const account = accountOf(provider, profile);
  if (!admits(provider, profile))
    throw new Refusal(
      403,
      `${quote(user)} may not use this relay; allowed_users names no identity of theirs that ${method} vouches for`,
    );
  // Where nothing tells accounts apart, no two logins count as one person.
  return { user: user.slice(0, 64).toWellFormed(), owner: `oauth:${method}:${account ?? randomUUID()}` };
}
