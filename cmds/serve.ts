import { standsAlone } from '../lib/cli/chain/places.js';
import { command, option, text } from '../lib/cli/command.js';
import { interceptSignals } from '../lib/cli/exit.js';
import { warn } from '../lib/cli/messages.js';
import { byteCount, fileName } from '../lib/cli/value-parsers.js';
import { parseAddress } from '../lib/live/address.js';
import { configOption } from '../lib/live/cli/options.js';
import { listOf, loadConfig } from '../lib/live/config.js';
import { serve } from '../lib/live/server/serve.js';
import { serverSettings } from '../lib/live/server/settings.js';
import { parseTime } from '../lib/stream/time.js';
import { parseUrl } from '../lib/stream/url.js';

export default command({
  summary: 'relay live streams to terminals and browsers',
  args: {
    listen: option('HOST:PORT', parseAddress, 'where to listen; by default 127.0.0.1:4144', 'listen-address'),
    'public-url': option('URL', parseUrl, 'the address that users see'),
    'allowed-login-methods': option('METHOD,...', listOf, 'plain, token, or the names of OAuth providers'),
    'token-file': option('FILE', fileName, 'accept the tokens in FILE, and $TERMPIPE_TOKEN'),
    'tls-cert': option('FILE', fileName, 'serve TLS with this certificate, as PEM'),
    'tls-key': option('FILE', fileName, 'its key, if that is in another file'),
    'tls-identity-file': option('FILE', fileName, 'or both as PKCS #12'),
    redis: option('URL', text, 'share streams with other relays through this Redis'),
    teleterm: option('HOST:PORT', parseAddress, "also accept teleterm's clients here"),
    'buffer-size': option('SIZE', byteCount, 'skip a viewer ahead who is this far behind; by default 1MiB'),
    'read-timeout': option(
      'DURATION',
      parseTime,
      'drop a client that is silent this long; by default 120 s',
      'read-timeout-secs',
    ),
    uid: option('USER', text, 'become this user after binding'),
    gid: option('GROUP', text, 'and this group'),
    config: configOption,
  },
  examples: [
    ['tserve', 'relay for this machine'],
    ['tserve --listen 0.0.0.0:4144 --token-file tokens --tls-cert relay.pem', 'relay for a team'],
  ],
  step: standsAlone('a relay reads and writes no recording'),
  async run(values) {
    const settings = serverSettings(values, await loadConfig(values.config, warn), warn);
    await serve(settings, warn, new Promise((done) => interceptSignals(done)));
  },
});
