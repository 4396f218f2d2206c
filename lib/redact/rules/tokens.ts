// Tokens that are known by their prefix.
import { isPlaceholder, looksRandom } from './harmless.js';
import { after, type Rule } from './rule.js';
import { matchAt } from './values.js';

const ALPHANUMERIC = /[A-Za-z\d]*/y;
const WORD = /\w*/y;
const URL_SAFE = /[\w-]*/y;
const DOTTED = /(?:[\w-]|\.(?=[\w-]))*/y;
const BASE64 = /[\w+/=-]*/y;
const CAPITALS = /[A-Z\d]*/y;

/** So many characters after a prefix make a token, even one that is cut short. */
const ENOUGH = 8;

/** Where ordinary names have the prefix too, `whole` is given: what follows must then match it, or look random. */
function token(name: string, prefix: string, keywords: string, lead: RegExp, body: RegExp, whole?: RegExp): Rule {
  return {
    name,
    keywords: keywords.split(' '),
    lead,
    example: `${prefix}…`,
    read(line, match, typing) {
      const secretStart = after(match);
      const text = matchAt(body, line, secretStart);
      // In the middle of a word, as in base64, a prefix may be chance.
      const inWord = /[A-Za-z\d]/.test(line.charAt(match.index - 1));
      const enough = inWord ? 2 * ENOUGH : typing ? 1 : ENOUGH;
      const fits = whole === undefined || whole.test(text) || looksRandom(text.split(/[_.-]/, 1)[0] ?? '');
      const standIn = /^(?:x+|X+)$/.test(text) || (text.length >= ENOUGH && isPlaceholder(text));
      const verdict = text.length >= enough && fits && !standIn ? 'certain' : 'harmless';
      return { start: match.index, secretStart, end: secretStart + text.length, verdict };
    },
  };
}

export const TOKENS: readonly Rule[] = [
  token('aws-access-key', 'AKIA', 'akia', /AKIA/g, CAPITALS),
  token('aws-temporary-key', 'ASIA', 'asia abia acca', /\b(?:ASIA|ABIA|ACCA)/g, CAPITALS, /^.{16}|^.{0,7}\d/),
  token('aws-session-token', 'IQoJb3JpZ2lu', 'iqoj fwog', /IQoJb3JpZ2lu|FwoGZXIvYXdz/g, BASE64),
  token('aws-bedrock-key', 'ABSKQmVkcm9ja', 'absk', /ABSKQmVkcm9ja/g, BASE64),
  token('google-key', 'AIza', 'aiza gocspx-', /AIza|GOCSPX-/g, URL_SAFE),
  token('google-access-token', 'ya29.', 'ya29.', /ya29\./g, DOTTED),
  token('google-refresh-token', '1//0', '1//0', /\b1\/\/0/g, URL_SAFE, /^.{30}/),
  token('digitalocean-token', 'dop_v1_', '_v1_', /do[opr]_v1_/g, ALPHANUMERIC),
  token('vault-token', 'hvs.', 'hvs. hvb. hvr.', /\bhv[sbr]\./g, URL_SAFE),
  token(
    'github-token',
    'ghp_',
    'ghp_ gho_ ghu_ ghs_ ghr_ github_pat_',
    /gh[opusr]_(?<![a-z]{5}_(?=[a-z]{1,20}_))|github_pat_/g,
    WORD,
  ),
  token(
    'gitlab-token',
    'glpat-',
    'glpat- glptt- gldt- glrt glcbt- gloas- glft- glimt- glagent- glsoat- glffct- glwt- gr1348941',
    /gl(?:pat|ptt|dt|rtr?|cbt|oas|ft|imt|agent|soat|ffct|wt)-|GR1348941/g,
    DOTTED,
  ),
  token('atlassian-token', 'ATATT', 'atbb atatt atctt', /ATBB|AT[AC]TT/g, /[\w=-]*/y),
  token('slack-token', 'xoxb-', 'xox xapp-', /(?:xoxe\.)?xox[abcdeoprs]-|xapp-\d-/g, /[\w%-]*/y),
  token('stripe-key', 'sk_live_', 'k_live_ k_test_ k_prod_ whsec_', /\b[sr]k_(?:live|test|prod)_|whsec_/g, WORD),
  token('sendgrid-key', 'SG.', 'sg.', /SG\./g, DOTTED, /^[\w-]{16,64}\.[\w-]{16}/),
  token(
    'model-provider-key',
    'sk-ant-api03-',
    'sk-',
    /\bsk-(?:ant-[a-z]{3,5}\d\d|proj|svcacct|admin|or-v1)-/g,
    URL_SAFE,
  ),
  token(
    'sk-key',
    'sk-',
    'sk-',
    /\bsk-(?!ant-[a-z]{3,5}\d\d-|proj-|ecdsa-sha2|ssh-ed25519)/g,
    URL_SAFE,
    /^(?![a-z]{1,14}(?:[_-](?:[a-z]{1,14}|v?\d{1,5})){1,20}[_-]?$).{20}|^(?=[^_-]{8}).{1,7}[A-Z\d]/,
  ),
  token('hugging-face-token', 'hf_', 'hf_ api_org_', /hf_|\bapi_org_/g, ALPHANUMERIC, /^.{30}|^(?=.{8}).{1,7}[A-Z\d]/),
  token('npm-token', 'npm_', 'npm_', /npm_/g, ALPHANUMERIC, /^.{30}|^(?=.{8}).{1,7}[A-Z\d]/),
  token('pypi-token', 'pypi-AgE', 'pypi-', /pypi-(?:AgE|(?=[\w-]{50}))/g, URL_SAFE),
  token('docker-token', 'dckr_pat_', 'dckr_ swmtkn- swmkey-', /dckr_[po]at_|SWM(?:TKN|KEY)-1-/g, BASE64),
  token(
    'json-web-token',
    'eyJhbGci',
    'eyj',
    /eyJ(?<![\w-]{4}eyJ)(?:hbGci|0eXAi|raWQi|(?=[\w-]{5,500}\.[\w-]{2}))/g,
    DOTTED,
  ),
  token('age-key', 'AGE-SECRET-KEY-1', 'age-secret', /AGE-SECRET-KEY-1/g, CAPITALS),
  token(
    'vendor-token',
    'shpat_',
    'shpat_ shpss_ glsa_ sntry lin_api_ tskey- dp.pt. dp.st. pmak- sq0 .atlasv1.',
    /\b(?:shp(?:at|ss)_|glsa_|sntry[su]_|lin_api_|tskey-(?:auth|api|client)-|dp\.[ps]t\.|PMAK-|sq0(?:atp|csp)-)|\.atlasv1\./g,
    DOTTED,
  ),
  token(
    'encoded-private-key',
    'LS0tLS1CRUdJTiBSU0Eg',
    'ls0tls1',
    /LS0tLS1CRUdJTiB(?:SU0Eg|QUklW|FQyBQ|PUEVO)/g,
    BASE64,
  ),
];
