import { Fault } from '@/lib/model/fault';
import { formatBytes } from '@/lib/model/units';
import type { RedisConnection } from '../connection';
import { headroomOf } from '../headroom';
import { fieldsOf, figureOf, parseInfo } from '../info';
import type { RedisLink } from '../link';
import { command, isError, numberOf, textOf } from '../replies';

/** The rest is left for what piles up until the next look, and for the application. */
const SHARE_OF_HEADROOM = 1 / 4;
/** A full cache is normal, and could not be followed at all without some allowance. */
const LEAST_BYTES = 256 * 1024;
/** A server without `maxmemory` still has only its machine's memory. */
const MOST_BYTES = 128 * 2 ** 20;
/** A backlog keeps the link busy, so a quiet stream costs the server no questions. */
const LOOK_EVERY = { bytes: 16 * 1024, ms: 50 };

/**
 * Redis keeps what a monitor or a subscriber has not read in its own memory, and evicts keys or refuses writes to make
 * room for it. This drops such a connection, with a fault that says why, before its backlog takes the headroom.
 */
export class BacklogGuard {
  private roomBytes = Infinity;
  private evicts = true;
  private leastClientBytes = Infinity;
  private bytesSinceLook = 0;
  private nextLookAt = 0;

  private constructor(
    private readonly link: RedisLink,
    private readonly pushed: RedisConnection,
    private readonly activity: string,
    private clientId: number | null,
  ) {}

  /** Call it before the connection is taken over. `activity` begins a sentence, as "The capture" does. */
  static async open(link: RedisLink, pushed: RedisConnection, activity: string): Promise<BacklogGuard> {
    const [id] = await pushed.send([command('CLIENT', 'ID')]);
    const guard = new BacklogGuard(link, pushed, activity, numberOf(id));
    await guard.look();
    return guard;
  }

  /** To be told of all that arrives on the connection. */
  received(bytes: number): void {
    this.bytesSinceLook += bytes;
    if (this.bytesSinceLook < LOOK_EVERY.bytes || performance.now() < this.nextLookAt) return;
    this.bytesSinceLook = 0;
    this.nextLookAt = Infinity;
    void this.look()
      // The poll reports what is wrong with the node, and the next look tries again.
      .catch(() => {})
      .then(() => {
        this.nextLookAt = performance.now() + LOOK_EVERY.ms;
      });
  }

  /** Also for a caller that can tell the backlog sooner than the server does. */
  judge(backlogBytes: number): void {
    const { roomBytes } = this;
    if (backlogBytes <= Math.min(MOST_BYTES, Math.max(LEAST_BYTES, roomBytes * SHARE_OF_HEADROOM))) return;
    const harm = this.evicts ? 'evict keys' : 'refuse writes';
    const stake = Number.isFinite(roomBytes)
      ? `, of which ${formatBytes(roomBytes)} was free. Going on would have made it ${harm}.`
      : '.';
    this.pushed.drop(
      new Fault(
        'busy',
        `${this.activity} stopped about ${formatBytes(backlogBytes)} behind ${this.pushed.address}, which sent more than could be read in time. Redis keeps that backlog in its own memory${stake}`,
      ),
    );
  }

  private async look(): Promise<void> {
    const listing = this.clientId === null ? [] : [command('CLIENT', 'LIST', 'ID', this.clientId)];
    const [info, listed] = await (await this.link.connection()).send([command('INFO', 'memory'), ...listing]);
    if (isError(listed) && !listed.message.startsWith('BUSY')) this.clientId = null;
    const { stats } = parseInfo(textOf(info) ?? '');
    // Where this client cannot be listed, as before Redis 6.2, the growth of all clients' buffers stands in.
    const clientBytes = figureOf(stats.mem_clients_normal);
    this.leastClientBytes = Math.min(this.leastClientBytes, clientBytes ?? Infinity);
    const grown = clientBytes === null ? 0 : clientBytes - this.leastClientBytes;
    const backlogBytes = figureOf(fieldsOf(textOf(listed) ?? '', ' ').omem) ?? grown;
    const { freeBytes, evicts } = headroomOf(stats);
    if (freeBytes !== null) [this.roomBytes, this.evicts] = [freeBytes && freeBytes + backlogBytes, evicts];
    this.judge(backlogBytes);
  }
}
