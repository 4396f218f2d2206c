// Options of the commands that talk to a relay.
import { option, text, type Values } from '../../cli/command.js';
import { fileName } from '../../cli/value-parsers.js';
import { parseUrl } from '../../stream/url.js';

export const configOption = option('FILE', fileName, 'read FILE instead of the usual configuration');

export const clientOptions = {
  server: option('URL', parseUrl, 'the relay; by default http://127.0.0.1:4144'),
  user: option('NAME', text, 'your name; by default that of your account', 'login-plain'),
  auth: option('METHOD', text, 'how to log in: plain, token, or the name of an OAuth provider'),
  'token-file': option('FILE', fileName, 'log in with the token in FILE, instead of $TERMPIPE_TOKEN'),
  ca: option('FILE', fileName, 'trust the certificates in FILE'),
  config: configOption,
};

export type ClientValues = Values<typeof clientOptions>;

/** Whether the user's name comes from an OAuth provider. */
export const logsInByProvider = ({ auth }: { readonly auth?: string }): boolean =>
  auth !== undefined && auth !== 'plain' && auth !== 'token';
