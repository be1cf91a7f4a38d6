const causes: [RegExp, string][] = [
  [/ECONNREFUSED/, 'The connection was refused.'],
  [/ENOTFOUND|EAI_AGAIN|EDNS/, 'The host name cannot be resolved.'],
  [/EHOSTUNREACH|ENETUNREACH/, 'The host cannot be reached.'],
  [/ETIMEDOUT|ABORT_ERR/, 'The receiver did not answer in time.'],
  [/CERT|self.signed|UNABLE_TO_VERIFY/i, "The receiver's certificate is not trusted."],
  [/EPROTO\b|ETLS|SSL/, 'TLS could not be set up.'],
  [/ECONNRESET|EPIPE|ECONNECTION/, 'The receiver closed the connection.'],
  [/HPE_|EPROTOCOL/, 'The receiver speaks another protocol.'],
];

/** In our own words: the error's message may quote the URL or what the receiver said. */
export function describeNetworkFailure(error: unknown): string {
  const { code, message } = error as NodeJS.ErrnoException;
  const cause = [code, message].flatMap((text) => causes.find(([pattern]) => pattern.test(text ?? '')) ?? []);
  return cause.find((part) => typeof part === 'string') ?? `The request failed (${code ?? 'unknown error'}).`;
}
