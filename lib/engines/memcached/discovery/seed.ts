import { setTimeout as sleep } from 'node:timers/promises';
import { type Access, addressOf, type Endpoint } from '@/lib/engines/endpoint';
import { Fault, isFault } from '@/lib/model/fault';
import { Dialer } from '../dialer';
import { Pipeline } from '../pipeline';
import { askClusterConfig, type ClusterConfig } from './config';

/** How long a server may keep discovery waiting before others are asked, or it goes on without. */
export const PATIENCE_MS = 250;
const STAND_INS = 3;
/** SASL servers and twemproxy hang up on the question, but so does any server once, as it restarts. */
const HANG_UPS_OF_A_PLAIN_SERVER = 3;

/** One listed server: plain, a way into an ElastiCache cluster, or not yet known to be either. */
export class Seed {
  config: ClusterConfig | null = null;
  isPlain = false;
  /** Whether its name alone shows that it stands for a cluster. */
  readonly isConfigEndpoint: boolean;
  private readonly pipelines = new Map<string, Pipeline>();
  private refreshing: Promise<void> | null = null;
  private hangUps = 0;
  private turn = 0;
  private closed = false;

  constructor(
    readonly endpoint: Endpoint,
    private readonly access: Access,
  ) {
    this.isConfigEndpoint = 'host' in endpoint && /\.cfg\..*\.cache\.amazonaws\.com/i.test(endpoint.host);
  }

  /** Rejects only when a cluster that was found can no longer be followed. */
  refresh(): Promise<void> {
    this.refreshing ??= (this.config ? this.follow(this.config) : this.identify()).finally(() => {
      this.refreshing = null;
    });
    return this.refreshing;
  }

  close(): void {
    this.closed = true;
    for (const address of this.pipelines.keys()) this.hangUp(address);
  }

  private async identify(): Promise<void> {
    try {
      this.config = await this.ask(this.endpoint);
      this.isPlain = !this.config;
    } catch (error) {
      // Polling the node reports whatever is wrong with it.
      if (isFault(error, 'disconnected', 'bad-reply')) this.hangUps++;
      this.isPlain = this.hangUps >= HANG_UPS_OF_A_PLAIN_SERVER || isFault(error, 'password-required', 'wrong-engine');
    }
    if (this.isConfigEndpoint) this.isPlain = false;
    if (!this.config) this.hangUp(addressOf(this.endpoint));
  }

  /** Any node can answer, so a few of them stand in, by turns, for a seed that is slow or gone. */
  private async follow(known: ClusterConfig): Promise<void> {
    const fromSeed = this.askMember(this.endpoint);
    const fromStandIn = async () => {
      const prompt = await Promise.race([fromSeed.catch(() => null), sleep(PATIENCE_MS, null)]);
      if (prompt) return prompt;
      const others = known.nodes.filter((node) => addressOf(node) !== addressOf(this.endpoint));
      const first = (this.turn++ * STAND_INS) % others.length;
      const standIns = [...others.slice(first), ...others.slice(0, first)].slice(0, STAND_INS);
      const config = await Promise.any(
        standIns.map((node) => this.askMember(node).finally(() => this.hangUp(addressOf(node)))),
      );
      // A node can lag. Only the seed may go back, as it does when the cluster is made anew under its name.
      return config.version < known.version ? known : config;
    };
    this.config = await Promise.any([fromSeed, fromStandIn()]).catch(() => fromSeed);
  }

  private async askMember(endpoint: Endpoint): Promise<ClusterConfig> {
    const config = await this.ask(endpoint);
    if (config) return config;
    throw new Fault('bad-reply', `${addressOf(endpoint)} no longer lists the nodes of its cluster.`);
  }

  private async ask(endpoint: Endpoint): Promise<ClusterConfig | null> {
    if (this.closed) throw new Fault('cancelled', 'Discovery has been closed.');
    const address = addressOf(endpoint);
    const kept = this.pipelines.get(address);
    const pipeline = kept?.isOpen ? kept : new Pipeline(new Dialer(endpoint, this.access));
    this.pipelines.set(address, pipeline);
    return askClusterConfig(pipeline);
  }

  private hangUp(address: string): void {
    this.pipelines.get(address)?.drop(new Fault('cancelled', `Cachescope has closed its connection to ${address}.`));
    this.pipelines.delete(address);
  }
}
