import { type BufferEvidence, type Evidence, largerMb } from '@/lib/model/diagnosis';
import { formatBytes, formatPercent } from '@/lib/model/units';
import type { Words } from './diagnose';

const LONGEST_NAME = 60;

const victimsByRule: Record<string, string> = {
  lru: 'the least recently used',
  lfu: 'the least often used',
  random: 'a random choice',
  ttl: 'the soonest to expire',
};

export function byPolicy(policy: string, { limitBytes }: Evidence): Words {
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

export function clientBuffers({ bytes, client }: BufferEvidence, { limitBytes }: Evidence): Words {
  const taken = `Client buffers took ${formatBytes(bytes)} of its maxmemory of ${formatBytes(limitBytes)}`;
  const commands: Words['commands'] = [];
  if (limitBytes !== null) {
    const text = `CONFIG SET maxmemory-clients ${Math.ceil(limitBytes / 10 / 2 ** 20)}mb`;
    commands.push({ purpose: 'From Redis 7, drop clients that together hold more', text });
  }
  if (!client) {
    const advice = 'Look for slow subscribers, large pipelines and large replies, or for too many connections.';
    return { explanation: `${taken}. No one client was seen to hold much of that.`, advice, commands };
  }
  const who = client.name ? `${client.name.slice(0, LONGEST_NAME)} (${client.address})` : client.address;
  const subscriber = client.state === 'subscribed';
  const remedy = subscriber
    ? 'Make that subscriber read faster, publish less to it, or disconnect it.'
    : 'Have that client send smaller pipelines and read its replies, or disconnect it.';
  return {
    explanation: `${taken}. The ${subscriber ? 'subscriber' : 'client'} ${who} held ${formatBytes(client.bytes)}.`,
    advice: `${remedy} More memory would only let its buffers grow.`,
    commands,
  };
}

export function noExpiry(policy: string, { neverExpiringShare = null }: Evidence): Words {
  const purpose = 'If every key may be lost, evict among them all';
  return {
    explanation: `About ${formatPercent(neverExpiringShare)} of what it holds has no TTL, and ${policy} evicts only the rest.`,
    advice:
      'Give those keys a TTL, delete them, or keep them on another server. Once no key with a TTL is left, writes are refused.',
    commands: [{ purpose, text: `CONFIG SET maxmemory-policy allkeys-${policy.endsWith('lfu') ? 'lfu' : 'lru'}` }],
  };
}
