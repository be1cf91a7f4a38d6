import { Fault, isFault } from '@/lib/model/fault';

const untrusted = /CERT|UNABLE_TO_VERIFY|INVALID_CA|INVALID_PURPOSE|HOSTNAME_MISMATCH/;
const notTls = /WRONG_VERSION_NUMBER|PACKET_LENGTH_TOO_LONG|UNKNOWN_PROTOCOL/;

function codeOf(error: unknown): string {
  if (typeof error !== 'object' || error === null) return '';
  // When TLS fails during a write, only the message has OpenSSL's reason.
  const reason = error instanceof Error && /:SSL routines:[^:]*:([a-z\d ]+):/.exec(error.message)?.[1];
  if (reason && 'code' in error && error.code === 'EPROTO')
    return `ERR_SSL_${reason.toUpperCase().replaceAll(' ', '_')}`;
  if ('code' in error && typeof error.code === 'string') return error.code;
  // A host with several addresses fails with one error for each.
  return 'errors' in error && Array.isArray(error.errors) ? codeOf(error.errors[0]) : '';
}

function tlsFault(code: string, address: string): Fault | null {
  // An alert is the server's verdict on us, so a certificate that it names is ours.
  if (/ALERT.*(CERT|UNKNOWN_CA)/.test(code)) {
    return new Fault('tls-failed', `${address} wants a client certificate that it trusts. Check tls.cert and tls.key.`);
  }
  if (code === 'ERR_TLS_CERT_ALTNAME_INVALID') {
    return new Fault('untrusted-certificate', `The certificate of ${address} is for another name. Set tls.servername.`);
  }
  if (code === 'CERT_HAS_EXPIRED') {
    return new Fault('untrusted-certificate', `The certificate of ${address} has expired.`);
  }
  if (untrusted.test(code)) {
    return new Fault('untrusted-certificate', `The certificate of ${address} is not trusted (${code}). Set tls.ca.`);
  }
  if (notTls.test(code)) return new Fault('tls-failed', `${address} does not speak TLS. Turn TLS off for it.`);
  if (/^ERR_(O?SSL|TLS)_|^EPROTO$/.test(code)) return new Fault('tls-failed', `TLS with ${address} failed (${code}).`);
  return null;
}

/** Names the cause of a socket error. Only its code is quoted, since a library's message may hold what was sent. */
export function connectionFault(error: unknown, address: string): Fault {
  if (isFault(error)) return error;
  const code = codeOf(error);
  switch (code) {
    case 'ECONNREFUSED':
      return new Fault('refused', `${address} refused the connection. Is the server running there?`);
    case 'ENOENT':
      return new Fault('refused', `There is no socket at ${address}. Is the server running?`);
    case 'ENOTFOUND':
      return new Fault('unknown-host', `The host name of ${address} is unknown. Check its spelling.`);
    case 'EAI_AGAIN':
    case 'EAI_FAIL':
      return new Fault('unknown-host', `The host name of ${address} could not be looked up: DNS is failing.`);
    case 'ETIMEDOUT':
      return new Fault('timeout', `The connection to ${address} timed out.`);
    case 'EHOSTUNREACH':
    case 'EHOSTDOWN':
    case 'ENETUNREACH':
    case 'ENETDOWN':
    case 'EADDRNOTAVAIL':
      return new Fault('unreachable', `There is no route to ${address} (${code}).`);
    case 'EACCES':
    case 'EPERM':
      return new Fault('unreachable', `The user that runs Cachescope is not permitted to connect to ${address}.`);
    case 'EMFILE':
    case 'ENFILE':
      return new Fault('unreachable', `Cachescope has no file descriptor left for ${address}. Raise ulimit -n.`);
    case 'ECONNRESET':
    case 'ECONNABORTED':
    case 'EPIPE':
      return new Fault('disconnected', `${address} closed the connection.`);
    default:
      return (
        tlsFault(code, address) ??
        new Fault('unreachable', `The connection to ${address} failed${code ? ` (${code})` : ''}.`)
      );
  }
}
