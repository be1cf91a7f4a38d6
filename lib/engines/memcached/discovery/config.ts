import type { Endpoint } from '@/lib/engines/endpoint';
import { versionLine } from '../hang-up';
import type { Command, Pipeline } from '../pipeline';
import { badReply, nullIfRefused, replyFault } from '../reply-faults';
import { LINE, type Reply } from '../reply-reader';

/** What ElastiCache says of a cluster. The version rises with each node added or removed. */
export interface ClusterConfig {
  version: number;
  nodes: Endpoint[];
}

const OLD_KEY = 'AmazonElastiCache:cluster';
const MAX_CONFIG_BYTES = 256 * 1024;
/** `config` came with engine 1.4.14. */
const predatesConfig = /^VERSION 1\.4\.(\d|1[0-3])(?!\d)/;

/** The name is preferred to the IP address: certificates are made for it, and it outlives a replaced node. */
function nodeOf(entry: string): Endpoint {
  const [, name, ip, digits] = /^([\w.-]*)\|([\da-f.:]*)\|(\d{1,5})$/i.exec(entry) ?? [];
  const [host, port] = [name || ip, Number(digits)];
  if (!host || port < 1 || port > 65_535) throw badReply('a list of nodes with an address that cannot be read');
  return { host, port };
}

export function parseClusterConfig(text: string): ClusterConfig {
  const [, version, entries] = /^(\d+)\r?\n(\S.*)$/.exec(text.trim()) ?? [];
  if (!version || !entries) throw badReply('a list of nodes that cannot be read');
  return { version: Number(version), nodes: entries.split(/ +/).map(nodeOf) };
}

function* configReply(command: string): Reply<ClusterConfig | null> {
  const line = yield LINE;
  if (line === 'END') return null;
  const declared = /^(?:CONFIG|VALUE) \S+ \d+ (\d+)$/.exec(line)?.[1];
  if (!declared) throw replyFault(line, command);
  const length = Number(declared);
  if (length > MAX_CONFIG_BYTES) throw badReply('a list of nodes that is too large');
  const into = Buffer.alloc(length);
  yield { length, into };
  if ((yield LINE) !== 'END') throw badReply('a list of nodes without its end');
  return parseClusterConfig(into.toString('latin1'));
}

const configCommand = (command: string): Command<ClusterConfig | null> => ({
  request: `${command}\r\n`,
  reply: configReply(command),
});

/** null from a server that is not part of an ElastiCache cluster. */
export async function askClusterConfig(pipeline: Pipeline): Promise<ClusterConfig | null> {
  // Together these pass 24 bytes, so a SASL server hangs up instead of waiting for the rest of a header.
  const [version, config] = await Promise.all([
    pipeline.send({ request: 'version\r\n', reply: versionLine() }).catch(nullIfRefused),
    pipeline.send(configCommand('config get cluster')).catch(nullIfRefused),
  ]);
  // The old form would count as a miss on a plain server, so only old engines are asked it.
  if (config || !predatesConfig.test(version ?? '')) return config;
  return pipeline.send(configCommand(`get ${OLD_KEY}`)).catch(nullIfRefused);
}
