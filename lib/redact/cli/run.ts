// The work of tredact: reading once or twice, and then redacting or checking.
import { statSync } from 'node:fs';
import { ignoresInput } from '../../cli/chain/places.js';
import type { Place, Values } from '../../cli/command.js';
import { listEachFile } from '../../cli/each-file.js';
import { EXIT_NEGATIVE } from '../../cli/exit.js';
import { fileInTurn, type JobFile, type Listing } from '../../cli/file-job.js';
import { inputPath } from '../../cli/input.js';
import { warn } from '../../cli/messages.js';
import { checkOutput, checkRecordingOutput, listingKind, writeRecording } from '../../cli/output.js';
import { isStandardInput, isStandardOutput, statsOf, STDIN } from '../../cli/standard-streams.js';
import { warnUnused } from '../../cli/unused-options.js';
import type { Input } from '../../formats/open.js';
import { printable, type Warn } from '../../stream/errors.js';
import { printableJson } from '../../stream/json.js';
import type { Batch, Recording } from '../../stream/recording.js';
import { formatSeconds, SECOND } from '../../stream/time.js';
import type { RedactOptions } from '../options.js';
import { check, type Finding, learn, type Reading, redact } from '../redact.js';
import { learnAndKeep } from '../whole.js';
import { compile, firstFile, valueOf } from './operands.js';
import type { redactOptions } from './options.js';

type RedactValues = Values<typeof redactOptions>;

const isOnDisk = (path: string): boolean => {
  const stats = path.startsWith('/dev/') || path === '-' ? undefined : statSync(path, { throwIfNoEntry: false });
  return stats !== undefined && (stats.isFile() || stats.isDirectory());
};

/** Warns once if the width is a guess that matters: it decides which rows are read as one line. */
function warnOfGuessedWidth({ name, header, batches, drawsAtGuessedWidth }: Input, tell: Warn): Recording {
  if (!drawsAtGuessedWidth) return { header, batches };
  async function* watched(): AsyncGenerator<Batch> {
    let hasWarned = false;
    for await (const batch of batches) {
      if (!hasWarned && drawsAtGuessedWidth?.()) {
        tell(`${name}: a secret that wraps in a full-screen program can be missed at a guessed width; give --geometry`);
        hasWarned = true;
      }
      yield batch;
    }
  }
  return { header, batches: watched() };
}

/** Opens a recording, after a first reading of it where that can be had. */
async function open(file: JobFile, values: RedactValues, options: RedactOptions): Promise<[Recording, Reading]> {
  const { path } = file;
  const recording = warnOfGuessedWidth(await file.open({ raw: 'shown' }), file.warn);
  if ([path, values.timing, values['log-in'], values['log-io']].every((name) => name === undefined || isOnDisk(name))) {
    const finder = await learn(recording, options, values.check);
    return [await file.open({ raw: 'shown', warn: () => undefined }), { finder }];
  }
  const fromFile = path === '-' ? statsOf(STDIN).isFile() : isOnDisk(path);
  if (values.whole || fromFile) return learnAndKeep(recording, options, values.check);
  return [recording, { unwatched: !isStandardOutput(values.output) }];
}

function findingLine({ time, rule, place }: Finding, file: string, showName: boolean, json: boolean): string {
  if (json) return `${printableJson({ file, time: time / SECOND, rule, place })}\n`;
  return `${showName ? `${printable(file)}\t` : ''}${formatSeconds(time)}\t${rule}\t${place}\n`;
}

export async function* checkFile(file: JobFile, values: RedactValues & { readonly sought: RedactOptions }): Listing {
  const options = { ...values.sought, warn: file.warn };
  const [recording, reading] = await open(file, values, options);
  const name = file.path === '-' ? 'stdin' : file.path;
  const json = listingKind(values) === 'json';
  for await (const findings of check(recording, options, reading)) {
    yield { text: findings.map((finding) => findingLine(finding, name, file.showName, json)).join(''), found: true };
  }
}

async function sortOperands(values: RedactValues): Promise<Record<'words' | 'files', string[]>> {
  const first = await firstFile(values.words, values.check, values.input !== undefined, values.fixed);
  return { words: values.words.slice(0, first), files: values.words.slice(first) };
}

export async function checkRedactStep(values: RedactValues, { isFirst }: Place): Promise<void> {
  const { files } = await sortOperands(values);
  if (!isFirst && files.length > 0 && !files.some(isStandardInput)) throw ignoresInput();
  if (!values.check) await checkRecordingOutput(values);
}

export async function runRedact(values: RedactValues): Promise<number> {
  const { words, files } = await sortOperands(values);
  warnUnused(values, [
    [words.length + values.allow.length === 0, ['fixed'], 'without a REGEX'],
    [!values.check, ['json', 'recursive'], 'without --check'],
    [values.check, ['drop-input'], 'with --check'],
  ]);
  const sought: RedactOptions = {
    patterns: words.map((word, at) => compile(word, `pattern ${at + 1}`, values.fixed)),
    values: values.env.map(valueOf),
    secrets: values.secrets || words.length === 0,
    allow: values.allow.map((word) => compile(word, 'the pattern of --allow', values.fixed)),
    identity: values.identity,
    replacement: values.with,
    dropInput: values['drop-input'],
  };
  if (values.check) {
    checkOutput(values.output, listingKind(values));
    const rules = { command: 'redact', statuses: { found: EXIT_NEGATIVE, none: 0 }, statusMatters: true };
    return listEachFile({ ...values, files, sought }, checkFile, rules);
  }
  const report = (count: number): void => warn(`${count} ${count === 1 ? 'place' : 'places'} redacted`);
  const options = { ...sought, warn, report };
  const [recording, reading] = await open(
    fileInTurn(inputPath({ ...values, file: files[0] }), values),
    values,
    options,
  );
  await writeRecording(await redact(options, reading)(recording), values);
  return 0;
}
