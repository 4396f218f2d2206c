// Redaction and its check, as the library offers them.
import type { RedactOptions as PlainOptions, SearchOptions } from '../redact/options.js';
import { check, type Finding, redact as redactOnce } from '../redact/redact.js';
import { learnAndKeep } from '../redact/whole.js';
import { aBoolean, aString, checked, fields, listOf, satisfying } from '../stream/checks.js';
import type { Filter, Recording } from '../stream/recording.js';
import { aFunction, aPattern, aRecording, aWarn, checking } from './arguments.js';
import { type ListResult, listResult } from './result.js';

export type { Finding };

export interface FindSecretsOptions extends SearchOptions {
  /** Read the whole recording first, so that a value recognised late is also found where it showed earlier. */
  readonly whole?: boolean;
}

export interface RedactOptions extends PlainOptions, FindSecretsOptions {}

const SEARCH_FIELDS = {
  patterns: listOf(aPattern),
  values: listOf(satisfying<string>('a string with something in it', (value) => aString(value).trim() !== '')),
  secrets: aBoolean,
  allow: listOf(aPattern),
  identity: aBoolean,
  whole: aBoolean,
  warn: aWarn,
};

const redactOptions = fields<RedactOptions>({
  ...SEARCH_FIELDS,
  replacement: aString,
  dropInput: aBoolean,
  report: aFunction(),
});

/** As in the command, only a pattern turns the built-in rules off. */
const withDefaults = <Options extends SearchOptions>(given: Options): Options => ({
  ...given,
  secrets: given.secrets ?? !given.patterns?.length,
});

/** Masks secrets in output, input, markers, other events and the header, and input that was not echoed. */
export function redact(options: RedactOptions = {}): Filter {
  const given = withDefaults(checked('options', options, redactOptions));
  if (!given.whole) return checking(redactOnce(given));
  return checking(async (input) => {
    const [recording, reading] = await learnAndKeep(input, given, false);
    return redactOnce(given, reading)(recording);
  });
}

/** Where the secrets are that `redact` would mask. */
export function findSecrets(input: Recording, options: FindSecretsOptions = {}): ListResult<Finding> {
  checked('recording', input, aRecording);
  const given = withDefaults(checked('options', options, fields<FindSecretsOptions>(SEARCH_FIELDS)));
  async function* findings(): AsyncGenerator<Finding> {
    const [recording, reading] = given.whole ? await learnAndKeep(input, given, true) : [input, {}];
    for await (const some of check(recording, given, reading)) yield* some;
  }
  return listResult(findings());
}
