import pino, { type DestinationStream, type Logger } from 'pino';
import { Fault } from '@/lib/model/fault';

const LEVELS = ['debug', 'info', 'warn', 'error', 'silent'];

/** Keeps a URL's host. Its user, password, path and query may each be a secret. */
const withoutUrlSecrets = (text: string) =>
  text.replace(/\b(?!file:)([a-z][a-z\d+]{1,15}:\/\/)(?:[^\s/]*@)?([^\s/?#]*)\S*/gi, '$1$2');

/** Libraries hang more on an error, such as the arguments of a failed `AUTH`. */
function describeError(error: unknown): object {
  const { name, code, message = error, stack } = Object(error);
  const [text, trace] = [message, stack].map((part) => part && withoutUrlSecrets(String(part)));
  return { type: name, code, message: text, stack: trace };
}

/** One JSON object a line, on standard error. */
export function openLog(
  env: Record<string, string | undefined>,
  destination: DestinationStream = pino.destination({ dest: 2, sync: true }).on('error', () => {
    // A log on a full disk must not end the monitoring.
  }),
): Logger {
  const level = env.CACHESCOPE_LOG_LEVEL?.trim().toLowerCase() || 'info';
  if (!LEVELS.includes(level))
    throw new Fault('bad-settings', `CACHESCOPE_LOG_LEVEL: Use one of ${LEVELS.join(', ')}.`);
  return pino(
    {
      level,
      base: null,
      timestamp: pino.stdTimeFunctions.isoTime,
      formatters: { level: (label) => ({ level: label }) },
      serializers: { err: describeError },
    },
    destination,
  );
}
