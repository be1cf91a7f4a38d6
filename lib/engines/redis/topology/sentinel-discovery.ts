import { setTimeout as sleep } from 'node:timers/promises';
import { type Access, addressOf, type Endpoint } from '@/lib/engines/endpoint';
import { command } from '@/lib/engines/redis/replies';
import type { Discovery, Member, Seeds, Topology } from '@/lib/engines/topology';
import { Fault, isFault, problemOf } from '@/lib/model/fault';
import { Informants } from './informants';
import { masterNamesOf, type SentinelView, sentinelQuestions, sentinelViewOf } from './sentinel-view';

/** After the first answer, how long the other Sentinels get to tell of a later failover. */
const GRACE_MS = 100;

function topologyOf({ primary, replicas }: SentinelView): Topology {
  const members: Member[] = [
    { endpoint: primary, role: 'primary' },
    ...replicas.map((endpoint): Member => ({ endpoint, role: 'replica' })),
  ];
  members.sort((a, b) => addressOf(a.endpoint).localeCompare(addressOf(b.endpoint), 'en', { numeric: true }));
  return { source: 'Sentinel', members, layout: addressOf(primary) };
}

/** A Sentinel that answered and said no tells more than one that is down. */
function failureOf(errors: unknown[]): Fault {
  const telling = errors.find((error) => !isFault(error, 'refused', 'timeout', 'disconnected')) ?? errors[0];
  const advice = isFault(telling, 'wrong-password', 'password-required')
    ? ' Sentinels have a login of their own: check sentinel.username and sentinel.password.'
    : '';
  const message = `No Sentinel named the primary. ${problemOf(telling).message}${advice}`;
  return new Fault(isFault(telling) ? telling.code : 'internal', message);
}

/** Asks every listed Sentinel, and believes the one that has seen the latest failover. */
export function createSentinelDiscovery(
  sentinels: Endpoint[],
  { master, username, password }: NonNullable<Seeds['sentinel']>,
  access: Access,
): Discovery {
  const informants = new Informants({ ...access, username, password, db: undefined });

  async function ask(sentinel: Endpoint): Promise<SentinelView> {
    const address = addressOf(sentinel);
    const view = sentinelViewOf(await informants.send(sentinel, sentinelQuestions(master)), address);
    if (view) return view;
    const [masters] = await informants.send(sentinel, [command('SENTINEL', 'MASTERS')]);
    const names = masterNamesOf(masters).sort().slice(0, 10);
    const known = names.length ? ` It watches: ${names.join(', ')}.` : '';
    throw new Fault('not-found', `${address} watches no master named "${master}".${known} Check sentinel.master.`);
  }

  return {
    async discover() {
      const views: SentinelView[] = [];
      const asked = sentinels.map(async (sentinel) => views.push(await ask(sentinel)));
      await Promise.any(asked).catch(({ errors }: AggregateError) => Promise.reject(failureOf(errors)));
      await Promise.race([Promise.allSettled(asked), sleep(GRACE_MS)]);
      return topologyOf(views.reduce((latest, view) => (view.epoch > latest.epoch ? view : latest)));
    },
    close: () => informants.close(),
  };
}
