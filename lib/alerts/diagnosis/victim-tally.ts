import { namespaceOf } from '@/lib/naming/namespaces/namespace-of';

/** Up to this many victims in a poll are all read. Of each further batch, ever fewer are. */
const BATCH = 500;
const MAX_COUNTED = 256;
const MAX_KEPT = 32;

/** Victims by namespace. Weights make up for those passed over; `weight` includes those with no namespace. */
export interface Victims {
  size: number;
  weight: number;
  namespaces: Map<string, number>;
}

const noVictims = (): Victims => ({ size: 0, weight: 0, namespaces: new Map() });

/** The sum, with only its largest namespaces, largest first. */
export function sumVictims(parts: Victims[]): Victims {
  const sum = noVictims();
  for (const { size, weight, namespaces } of parts) {
    sum.size += size;
    sum.weight += weight;
    for (const [name, count] of namespaces) sum.namespaces.set(name, (sum.namespaces.get(name) ?? 0) + count);
  }
  return { ...sum, namespaces: new Map([...sum.namespaces].sort(([, a], [, b]) => b - a).slice(0, MAX_KEPT)) };
}

/** Samples the victims of one poll interval in bounded time and memory. It keeps no key. */
export class VictimTally {
  private victims = noVictims();
  private offered = 0;
  private oneIn = 1;

  constructor(private readonly random: () => number = Math.random) {}

  /** By chance, not by turn: an application that writes in a fixed order would show only one of its namespaces. */
  wants(): boolean {
    this.oneIn = Math.ceil(++this.offered / BATCH);
    return this.random() * this.oneIn < 1;
  }

  add(key: Buffer): void {
    const { victims, oneIn } = this;
    victims.size++;
    victims.weight += oneIn;
    const namespace = namespaceOf(key);
    const count = victims.namespaces.get(namespace);
    if (namespace === '' || (count === undefined && victims.namespaces.size >= MAX_COUNTED)) return;
    victims.namespaces.set(namespace, (count ?? 0) + oneIn);
  }

  /** Gives the sample and starts the next. */
  take(): Victims {
    const taken = sumVictims([this.victims]);
    this.victims = noVictims();
    this.offered = 0;
    return taken;
  }
}
