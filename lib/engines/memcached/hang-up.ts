import { speaksTls } from '@/lib/engines/speaks-tls';
import { Fault, isFault } from '@/lib/model/fault';
import type { Stats } from '@/lib/model/stats';
import type { Dialer } from './dialer';
import { batchOf } from './items/item-commands';
import type { Command, Pipeline } from './pipeline';
import { nullIfRefused, replyFault } from './reply-faults';
import { LINE, type Reply } from './reply-reader';
import { statsCommand } from './stats';

const MAX_HANDSHAKE_MS = 2000;

export function* versionLine(): Reply<string> {
  const line = yield LINE;
  if (!line.startsWith('VERSION ')) throw replyFault(line, 'version');
  return line;
}

function* versionReply(): Reply<Stats> {
  yield* versionLine();
  // The version is a backend's, and says nothing of the proxy.
  return {};
}

export const versionCommand = (): Command<Stats> => ({ request: 'version\r\n', reply: versionReply() });

/** twemproxy passes `version` on, and hangs up on `stats`. Takes a fresh connection, and may lose it. */
export async function isTwemproxy(pipeline: Pipeline): Promise<boolean> {
  try {
    // A SASL server stays silent until it has 24 bytes. A refusal is the proxy's word for a dead backend.
    await pipeline.send(batchOf([versionCommand(), versionCommand(), versionCommand()])).catch(nullIfRefused);
  } catch {
    return false;
  }
  return pipeline.send(statsCommand('general')).then(
    () => false,
    (error: unknown) => isFault(error, 'disconnected'),
  );
}

export async function tlsExpected({ endpoint, access, address }: Dialer): Promise<Fault | null> {
  if (access.tls || !(await speaksTls(endpoint, Math.min(access.timeoutMs, MAX_HANDSHAKE_MS)))) return null;
  return new Fault('tls-expected', `${address} expects TLS. Use memcacheds:// or set tls for this cluster.`);
}
