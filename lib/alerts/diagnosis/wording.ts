import { type Evidence, largerMb, mostlyFromDisk, type SlabEvidence } from '@/lib/model/diagnosis';
import { formatCost } from '@/lib/model/eviction-verdict';
import { countOf, formatBytes, formatCount, formatDuration, formatPercent, formatShort } from '@/lib/model/units';
import { type Finding, mostlyPageMoves, type Words } from './diagnose';
import { byPolicy, clientBuffers, noExpiry } from './redis-wording';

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

const unknown: Words = {
  explanation: 'There is too little evidence to name the cause.',
  advice:
    'Change nothing on this evidence. It takes ten evictions and, on memcached, two readings of the slab classes.',
  commands: [],
};

export function wordsFor({ cause, evidence }: Finding): Words {
  const { policy, slab, donor, clientBuffers: buffers } = evidence;
  if (cause === 'unknown') return unknown;
  if (buffers) return clientBuffers(buffers, evidence);
  if (policy !== null) return (cause === 'no-expiry' ? noExpiry : byPolicy)(policy, evidence);
  if (mostlyFromDisk(evidence)) return fullDisk(evidence);
  if (cause === 'unread-writes') return unreadWrites(evidence);
  if (cause === 'capacity') return capacity(evidence);
  return slab && donor ? imbalance(slab, donor, evidence.automove) : pageMoves(evidence);
}

function lossOf({ cause, evidence }: Finding): string {
  const { evictionsPerSec, victimIdleSec, policy } = evidence;
  const rate = evictionsPerSec < 10 ? formatShort(evictionsPerSec) : formatCount(evictionsPerSec);
  const evicts = `evicts ${rate} ${policy === null ? 'item' : 'key'}${rate === '1' ? '' : 's'}/s`;
  if (victimIdleSec === null || mostlyPageMoves(evidence) || mostlyFromDisk(evidence)) return `${evicts}.`;
  const bound = policy !== null ? 'about ' : cause === 'unread-writes' ? '' : 'at most ';
  const ago = victimIdleSec < 1 ? 'less than 1 s' : `${bound}${formatDuration(victimIdleSec)}`;
  return `${evicts} that were ${cause === 'unread-writes' ? 'written' : 'used'} ${ago} ago.`;
}

/** Follows the node's name: "evicts 1,200 items/s that were used at most 4 s ago." */
export function headlineOf(finding: Finding): string {
  const cost = formatCost(finding.evidence);
  return lossOf(finding) + (cost === null ? '' : ` That costs ${cost} of hit ratio.`);
}
