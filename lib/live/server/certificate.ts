// Reads a relay's certificate and key.
import { createSecureContext, type SecureContextOptions } from 'node:tls';
import { readSettingFile } from '../../settings/document.js';
import { errorCode, explain, TermpipeError, type Warn } from '../../stream/errors.js';

export interface CertificateFiles {
  readonly cert: string | undefined;
  readonly key: string | undefined;
  readonly identity: string | undefined;
}

/** Without a certificate there is no TLS. A file's content tells PEM from PKCS #12. */
export function readCertificate(
  { cert, key, identity }: CertificateFiles,
  warn: Warn,
): SecureContextOptions | undefined {
  const path = cert ?? identity;
  if (path === undefined && key !== undefined)
    throw new TermpipeError('--tls-key needs its certificate; give --tls-cert');
  if (path === undefined) return undefined;
  if (cert !== undefined && identity !== undefined) warn('--tls-identity-file has no effect with --tls-cert; give one');
  const bytes = readSettingFile(path);
  const isPem = bytes.includes('-----BEGIN');
  if (!isPem && key !== undefined) warn(`--tls-key has no effect; ${path} is PKCS #12, which holds its own key`);
  const files = isPem ? { cert: bytes, key: key === undefined ? bytes : readSettingFile(key) } : { pfx: bytes };
  const options = { ...files, passphrase: process.env.TERMPIPE_TLS_PASSPHRASE ?? '' };
  try {
    createSecureContext(options);
    return options;
  } catch (error) {
    // OpenSSL 1 wrote these files with 40-bit RC2, which OpenSSL 3 does not load.
    if (!isPem && errorCode(error) === 'ERR_CRYPTO_UNSUPPORTED_OPERATION')
      throw new TermpipeError(
        `${path}: this PKCS #12 file has a legacy cipher, such as RC2, that Node does not read; convert it with 'openssl pkcs12 -legacy -nodes -in FILE -out relay.pem', and give --tls-cert relay.pem`,
      );
    throw new TermpipeError(
      `${path}: not a certificate with its key, as PEM or PKCS #12 (${explain(error)}); check ${isPem ? '--tls-key' : 'the file'}, and TERMPIPE_TLS_PASSPHRASE if it is encrypted`,
    );
  }
}
