import { type Diagnosis, type Evidence, largerMb, mostlyFromDisk, type SlabEvidence } from '@/lib/model/diagnosis';
import { countOf, formatBytes, formatCount, formatDuration, formatPercent, formatShort } from '@/lib/model/units';
import { type Finding, mostlyPageMoves } from './diagnose';

type Words = Required<Pick<Diagnosis, 'explanation' | 'advice' | 'commands'>>;

const nameOf = ({ chunkBytes }: SlabEvidence) => `${formatBytes(chunkBytes)} class`;

function imbalance(slab: SlabEvidence, donor: SlabEvidence, automove: boolean | null): Words {
  const move = { purpose: 'Move one page, evicting what it holds', text: `slabs reassign ${donor.id} ${slab.id}` };
  const idle = countOf(donor.idlePages, 'idle one');
  const explanation = `The ${nameOf(slab)} has ${countOf(slab.pages, 'page')} while the ${nameOf(donor)} holds ${idle}.`;
  if (automove) {
    const advice = `slab_automove is on and moves pages gradually. If this lasts, move pages now (${move.text}).`;
    return { explanation, advice, commands: [move] };
  }
  return {
    explanation,
    advice: `Turn on slab_automove (slabs automove 1), or move pages now (${move.text}).`,
    commands: [
      { purpose: 'Let memcached move pages', text: 'slabs automove 1' },
      { purpose: 'Keep that after a restart', text: '-o slab_reassign,slab_automove=1' },
      move,
    ],
  };
}

const pageMoves = ({ lostToPageMoves }: Evidence): Words => ({
  explanation: `Pages are moving between slab classes, which cost ${countOf(lostToPageMoves ?? 0, 'live item')}.`,
  advice: 'This ends once the classes are in balance. If it lasts, they compete for too little memory: raise -m.',
  commands: [],
});

const fullDisk = ({ lostFromDisk }: Evidence): Words => ({
  explanation: `Its extstore disk is full, and has dropped ${countOf(lostFromDisk ?? 0, 'live item')}.`,
  advice: 'Give ext_path a larger size, add a node, or store less.',
  commands: [],
});

function capacity({ limitBytes }: Evidence): Words {
  const explanation = 'Its memory is full, and no slab class has enough idle pages to help.';
  if (limitBytes === null) return { explanation, advice: 'Give it more memory with -m, or add a node.', commands: [] };
  const mb = largerMb(limitBytes);
  return {
    explanation,
    advice: `Give it more memory (try -m ${mb}, if the host has room), add a node, or store less.`,
    commands: [
      { purpose: 'Raise the limit now', text: `cache_memlimit ${mb}` },
      { purpose: 'Keep that after a restart', text: `-m ${mb}` },
    ],
  };
}

const unreadWrites = ({ unreadShare }: Evidence): Words => ({
  explanation: `${formatPercent(unreadShare)} of them were never read.`,
  advice:
    'Stop caching what nobody reads, or give it a short TTL. More memory helps only if these items would be read later.',
  commands: [],
});

const victimsByRule: Record<string, string> = {
  lru: 'the least recently used',
  lfu: 'the least often used',
  random: 'a random choice',
  ttl: 'the soonest to expire',
};

function byPolicy(policy: string, { limitBytes }: Evidence): Words {
  const [scope, rule = ''] = policy.split('-');
  const among = scope === 'volatile' ? 'the keys that have a TTL' : 'all keys';
  const choice = victimsByRule[rule]
    ? `${policy} evicts ${victimsByRule[rule]} of ${among}`
    : `its policy is ${policy}`;
  const advice = ['Raise maxmemory if the host has room, or store less.'];
  const commands: Words['commands'] = [];
  if (limitBytes !== null) {
    commands.push({ purpose: 'Raise the limit', text: `CONFIG SET maxmemory ${largerMb(limitBytes)}mb` });
  }
  if (scope === 'volatile') advice.push('Keys without a TTL are never evicted, and may crowd out those with one.');
  if (rule === 'random' || rule === 'ttl') {
    advice.push(`${policy} evicts busy keys as readily as idle ones; ${scope}-lru would keep them.`);
    commands.push({ purpose: 'Evict idle keys first', text: `CONFIG SET maxmemory-policy ${scope}-lru` });
  }
  const limit = limitBytes === null ? 'maxmemory' : `its maxmemory of ${formatBytes(limitBytes)}`;
  return { explanation: `It has reached ${limit}, and ${choice}.`, advice: advice.join(' '), commands };
}

const unknown: Words = {
  explanation: 'There is too little evidence to name the cause.',
  advice:
    'Change nothing on this evidence. It takes ten evictions and, on memcached, two readings of the slab classes.',
  commands: [],
};

export function wordsFor({ cause, evidence }: Finding): Words {
  const { policy, slab, donor } = evidence;
  if (cause === 'unknown') return unknown;
  if (policy !== null) return byPolicy(policy, evidence);
  if (mostlyFromDisk(evidence)) return fullDisk(evidence);
  if (cause === 'unread-writes') return unreadWrites(evidence);
  if (cause === 'capacity') return capacity(evidence);
  return slab && donor ? imbalance(slab, donor, evidence.automove) : pageMoves(evidence);
}

/** Follows the node's name: "evicts 1,200 items/s that were used at most 4 s ago." */
export function headlineOf({ cause, evidence }: Finding): string {
  const { evictionsPerSec, victimIdleSec, policy } = evidence;
  const rate = evictionsPerSec < 10 ? formatShort(evictionsPerSec) : formatCount(evictionsPerSec);
  const evicts = `evicts ${rate} ${policy === null ? 'item' : 'key'}${rate === '1' ? '' : 's'}/s`;
  if (victimIdleSec === null || mostlyPageMoves(evidence) || mostlyFromDisk(evidence)) return `${evicts}.`;
  const ago =
    victimIdleSec === 0
      ? 'less than 1 s'
      : `${cause === 'unread-writes' ? '' : 'at most '}${formatDuration(victimIdleSec)}`;
  return `${evicts} that were ${cause === 'unread-writes' ? 'written' : 'used'} ${ago} ago.`;
}
