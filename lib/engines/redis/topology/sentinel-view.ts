import { addressOf, type Endpoint } from '@/lib/engines/endpoint';
import { type Command, command, faultOf, isError, pairsOf, type Reply, textOf } from '@/lib/engines/redis/replies';
import { Fault } from '@/lib/model/fault';

/** What one Sentinel says of one master. */
export interface SentinelView {
  /** Rises with each failover. */
  epoch: number;
  primary: Endpoint;
  replicas: Endpoint[];
}

/** During a failover the first names the new primary well before the second does. */
export const sentinelQuestions = (master: string): Command[] =>
  ['GET-MASTER-ADDR-BY-NAME', 'MASTER', 'SLAVES'].map((question) => command('SENTINEL', question, master));

const listOf = (reply: Reply | undefined): Reply[] => (Array.isArray(reply) ? reply : []);
const fieldOf = (entry: Reply | undefined, name: string) =>
  pairsOf(entry).find(([field]) => textOf(field) === name)?.[1];

export const masterNamesOf = (masters: Reply | undefined): string[] =>
  listOf(masters).flatMap((entry) => textOf(fieldOf(entry, 'name')) ?? []);

function endpointOf(hostReply: Reply | undefined, portReply: Reply | undefined): Endpoint | null {
  const [host, port] = [textOf(hostReply), Number(textOf(portReply))];
  return host && Number.isInteger(port) && port > 0 && port <= 65_535 ? { host, port } : null;
}

/** null when the Sentinel watches no master of that name. */
export function sentinelViewOf([where, master, replicas]: Reply[], address: string): SentinelView | null {
  if (where === null) return null;
  if (isError(where) && /^ERR unknown command/i.test(where.message)) {
    throw new Fault(
      'wrong-engine',
      `${address} is not a Sentinel. List the Sentinels, or remove the sentinel setting.`,
    );
  }
  const error = [where, replicas].find(isError);
  if (error) throw faultOf(error, 'SENTINEL', address);
  const [host, port] = listOf(where);
  const primary = endpointOf(host, port);
  if (!primary) throw new Fault('bad-reply', `${address} gave a reply that a Sentinel would not give.`);
  const others = new Map(
    listOf(replicas)
      .flatMap((entry) => endpointOf(fieldOf(entry, 'ip'), fieldOf(entry, 'port')) ?? [])
      .map((endpoint) => [addressOf(endpoint), endpoint]),
  );
  others.delete(addressOf(primary));
  return { epoch: Number(textOf(fieldOf(master, 'config-epoch'))) || 0, primary, replicas: [...others.values()] };
}
