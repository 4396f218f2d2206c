import { TermpipeError } from '../../stream/errors.js';

/** Whether a file name asks for gzip. One that asks for another compression is refused. */
export function wantsGzip(name: string): boolean {
  const refused = /\.(bz2|xz|zstd?|zip|lz4?|lzma|7z|z|br|tgz|tbz2?|txz|rar)$/i.exec(name);
  if (refused) throw new TermpipeError(`${name}: cannot write ${refused[0]} files; use .gz, or pipe to a compressor`);
  return /\.(gz|svgz)$/i.test(name);
}
