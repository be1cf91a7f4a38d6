import { AppWindow, Database, KeyRound, type LucideIcon, Server, TextSearch } from 'lucide-react';
import { panels } from '@/components/keys/keys-view';
import { clusterTabs, globalPages, type Page } from '@/components/shell/pages';
import { links } from '@/lib/client/links';
import { type Actor, includesRole } from '@/lib/model/access';
import type { Cluster, Node } from '@/lib/model/cluster';

export interface Destination {
  label: string;
  /** Only set for a key, which is shown after the label as typed. */
  keyName?: string;
  /** The cluster that it is in. */
  within?: string;
  about: string;
  href: string;
  icon: LucideIcon;
}

export interface Surroundings {
  actor: Actor;
  clusters: (Pick<Cluster, 'id' | 'engine'> & { nodes: Pick<Node, 'id' | 'address'>[] })[];
  /** The id of the open cluster; '' outside one. */
  open: string;
}

const MOST_PLACES = 30;
/** Past this many, a key's cluster is chosen by typing its name first. */
const MOST_KEY_CLUSTERS = 5;

const mayOpen = ({ role, clusters }: Actor, { needs = 'viewer', everyCluster }: Omit<Page, 'label' | 'about'>) =>
  includesRole(role, needs) && !(everyCluster && clusters);
const mayReadKeys = (actor: Actor) => mayOpen(actor, { needs: 'inspector' });

const tabsOf = (within: string, actor: Actor): Destination[] =>
  clusterTabs
    .filter((tab) => mayOpen(actor, tab))
    .map(({ label, about, link }) => ({ label, about, within, href: link(within), icon: AppWindow }));

function partsOf({ id: within, nodes }: Surroundings['clusters'][number], actor: Actor): Destination[] {
  const views = mayReadKeys(actor) ? panels.filter(({ value }) => value !== 'list') : [];
  return [
    ...tabsOf(within, actor),
    ...views.map(({ value, label }) => {
      return { label, about: 'A view of the keys', within, href: links.keys(within, { view: value }), icon: AppWindow };
    }),
    ...nodes.map(({ id, address }) => {
      return { label: address, about: 'Node', within, href: links.node(within, id), icon: Server };
    }),
  ];
}

/** Lower is better, and Infinity is no match. A word counts most in the name, and least in the description. */
function distanceOf({ label, within = '', about }: Destination, word: string): number {
  const [name, cluster] = [label.toLowerCase(), within.toLowerCase()];
  const ways = [
    name === word,
    name.startsWith(word),
    cluster === word,
    name.includes(word),
    cluster.includes(word),
    ` ${about.toLowerCase()}`.includes(` ${word}`),
  ];
  return ways.includes(true) ? ways.indexOf(true) : Number.POSITIVE_INFINITY;
}

/** A look-up costs one read and a search a scan, so the look-up comes first. */
const keyIn = (within: string, keyName: string): Destination[] =>
  [
    { label: 'Look up', about: 'The exact key name', href: links.keys(within, { name: keyName }), icon: KeyRound },
    { label: 'Search for', about: 'Part of a key name', href: links.keys(within, { q: keyName }), icon: TextSearch },
  ].map((way) => ({ ...way, keyName, within }));

/** "web user:42" names the cluster first. A Redis key may hold a space, so the whole text is offered too. */
function keysFor(text: string, ids: string[]): Destination[] {
  const [, first = '', rest = ''] = /^(\S+)\s+(.+)$/s.exec(text) ?? [];
  return [
    ...(ids.includes(first) ? keyIn(first, rest) : []),
    ...ids.slice(0, MOST_KEY_CLUSTERS).flatMap((id) => keyIn(id, text)),
  ];
}

/** Where the typed text may lead, best first, of what the reader may open. */
export function destinationsFor(typed: string, { actor, clusters, open }: Surroundings): Destination[] {
  const text = typed.trim();
  const openFirst = clusters.toSorted((a, b) => Number(b.id === open) - Number(a.id === open));
  const main: Destination[] = [
    ...globalPages.filter((page) => mayOpen(actor, page)),
    ...clusters.map(({ id, engine }) => ({
      label: id,
      about: `${engine} cluster`,
      href: links.cluster(id),
      icon: Database,
    })),
  ];
  if (!text) return [...(openFirst[0]?.id === open ? tabsOf(open, actor) : []), ...main];

  const words = text.toLowerCase().split(/\s+/);
  const places = [...main, ...openFirst.flatMap((cluster) => partsOf(cluster, actor))]
    .map((place) => ({ place, distance: words.reduce((sum, word) => sum + distanceOf(place, word), 0) }))
    .filter(({ distance }) => Number.isFinite(distance))
    .sort((a, b) => a.distance - b.distance)
    .slice(0, MOST_PLACES)
    .map(({ place }) => place);
  const ids = openFirst.map(({ id }) => id);
  return mayReadKeys(actor) ? [...places, ...keysFor(text, ids)] : places;
}
