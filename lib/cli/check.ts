import { stringify } from 'yaml';
import { exposureOf } from '@/lib/config/exposure';
import { type Flags, findSettingsFile, loadShownSettings } from '@/lib/config/load-settings';
import { requireMatchingPair } from '@/lib/http/server/https';
import type { Trial, TriedNode } from '@/lib/model/trial';
import { tryCluster } from '@/lib/monitor/trial';
import { print, printable } from './terminal';

function describeNode({
  address,
  status,
  error,
  role,
  product,
  version,
  latencyMs,
  capabilities,
}: TriedNode): string[] {
  if (status !== 'up') return [`  ${address}: ${status}${error ? ` (${error.code}): ${error.message}` : ''}`];
  const facts = [
    [product, version].filter(Boolean).join(' '),
    role,
    latencyMs !== null && `${latencyMs.toFixed(1)} ms`,
  ];
  const lacking = Object.entries(capabilities).filter(([, { available }]) => !available);
  return [
    `  ${address}: up, ${facts.filter(Boolean).join(', ')}`,
    ...lacking.map(([name, { reason }]) => `    ${name} unavailable${reason ? `: ${reason}` : ''}`),
  ];
}

function describeTrial(id: string, { nodes, discovery }: Trial): string[] {
  const up = nodes.filter(({ status }) => status === 'up').length;
  return [
    `${id}: ${up} of ${nodes.length} up${discovery.source ? `, found through ${discovery.source}` : ''}`,
    ...(discovery.problem ? [`  The list of nodes may be incomplete: ${discovery.problem}`] : []),
    ...nodes.flatMap(describeNode),
  ];
}

/** Prints the settings and, with `connect`, what each node answers. False if a node was not found or not reached. */
export async function runCheck(flags: Flags, connect: boolean): Promise<boolean> {
  const { settings, shown } = loadShownSettings(flags, process.env);
  if (settings.listen.tls) requireMatchingPair(settings.listen.tls);
  const file = findSettingsFile(flags, process.env);
  await print(`# The settings are valid. ${file ? `Read from ${file}` : 'No settings file was found'}\n`);
  const exposure = exposureOf(settings);
  if (exposure) await print(`# Cachescope would not start with them alone. ${exposure}\n`);
  await print(stringify(shown, { lineWidth: 0 }));
  if (!connect) return true;
  if (settings.clusters.length === 0) {
    await print('\nThese settings name no cluster, so nothing was tried.\n');
    return false;
  }
  const trials = await Promise.all(
    settings.clusters.map(async (cluster) => ({ id: cluster.id, trial: await tryCluster(cluster) })),
  );
  for (const { id, trial } of trials) await print(`\n${describeTrial(id, trial).map(printable).join('\n')}\n`);
  const failed = trials.filter(({ trial }) => !trial.ok).map(({ id }) => id);
  await print(failed.length ? `\nNot fully reached: ${failed.join(', ')}\n` : '\nEvery node answered.\n');
  return failed.length === 0;
}
