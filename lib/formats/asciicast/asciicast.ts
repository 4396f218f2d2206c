// The three versions of asciicast. They share one reader, which tells them apart by the header.
import { writeStream } from '../../stream/writer.js';
import { type FileFormat, oneFile } from '../definition.js';
import { mayBeCast } from './first-bytes.js';
import { readAsciicast, type Version } from './reader.js';
import { reopenV1, V1_CAPACITY, writeV1 } from './v1.js';
import { withoutExtensions, writeV3 } from './v3.js';

const ANY_VERSION = { json: true, byteOrderMark: true, read: readAsciicast };

export const v1: FileFormat<Version> = {
  ...ANY_VERSION,
  lacks: 'irx',
  writer: { capacity: () => V1_CAPACITY, write: oneFile(writeV1), strictHeader: withoutExtensions, keepsEnv: true },
  append: { by: 'rewriting', reopen: reopenV1 },
};

export const v2: FileFormat<Version> = {
  ...ANY_VERSION,
  detect: (_, text) => mayBeCast(text),
  writer: {
    capacity: ({ strict }) => (strict ? { label: 'strict v2', codes: 'oimr', bytes: false, header: true } : undefined),
    write: oneFile(writeStream),
    strictHeader: withoutExtensions,
    keepsEnv: true,
    defaultName: 'typescript.cast',
  },
  append: { by: 'events', relative: false },
};

export const v3: FileFormat<Version> = {
  ...ANY_VERSION,
  writer: {
    capacity: ({ strict }) => (strict ? { label: 'strict v3', codes: 'oimrx', bytes: false, header: true } : undefined),
    write: oneFile(writeV3),
    strictHeader: (header) => ({ ...header, termpipe: { term: header.termpipe?.term } }),
    keepsEnv: true,
    defaultName: 'typescript.cast',
  },
  append: { by: 'events', relative: true },
};
