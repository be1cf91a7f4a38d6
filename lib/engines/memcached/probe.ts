import type { Capabilities } from '@/lib/model/cluster';
import type { Stats } from '@/lib/model/stats';
import { capabilitiesOf, statsRefused, watchForbidden } from './capabilities';
import { type Identity, identityOf, predates } from './identity';
import type { Pipeline } from './pipeline';
import { nullIfRefused } from './reply-faults';
import { LINE, type Reply } from './reply-reader';
import { statsCommand } from './stats';

export interface Probe {
  identity: Identity;
  settings: Stats;
  capabilities: Capabilities;
}

export const assumed = (identity: Identity, settings: Stats = {}): Probe => ({
  identity,
  settings,
  capabilities: capabilitiesOf(settings, identity),
});

function* watchReply(): Reply<boolean> {
  return !(yield LINE).includes('not allowed');
}

/** The settings do not show -W. It is checked before the kind of event is, so an unknown kind starts no watcher. */
const allowsWatch = (pipeline: Pipeline) => pipeline.send({ request: 'watch none\r\n', reply: watchReply() });

/** `stats conns` is left until it is wanted: on a busy server its reply runs to megabytes. */
export async function probe(pipeline: Pipeline): Promise<Probe> {
  const ask = (group: 'settings' | 'slabs' | 'general') => pipeline.send(statsCommand(group)).catch(nullIfRefused);
  const [settings, slabs, general] = await Promise.all([ask('settings'), ask('slabs'), ask('general')]);
  const found = assumed(identityOf(general ?? {}, settings), settings ?? {});
  const { identity, capabilities } = found;
  if (!general)
    capabilities.stats = {
      available: false,
      reason: 'This server refuses "stats". If it is a proxy, add the servers behind it instead.',
    };
  if (identity.kind !== 'memcached') return found;
  if (!slabs) capabilities.slabs = statsRefused('slabs');
  const mayForbidWatch = 'watcher_logbuf_size' in found.settings && !predates(identity, '1.5.21');
  if (mayForbidWatch && !(await allowsWatch(pipeline))) capabilities.traffic = watchForbidden;
  return found;
}
