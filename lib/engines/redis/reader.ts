import { countFitting, Pace } from '@/lib/engines/pace';
import { Turns } from '@/lib/engines/turns';
import { Fault } from '@/lib/model/fault';
import type { RedisConnection, Sender } from './connection';
import { type Headroom, type Room, roomOf, UNBOUNDED } from './headroom';

/** How long one reading of the headroom sizes the pieces. */
const HEADROOM_LIFE_MS = 250;

/** What every read of keys is sent through. */
export interface Reader extends Sender {
  /** How much to ask for next. `fresh` asks the server again, as befits a large reply that cannot be split. */
  room(fresh?: boolean): Promise<Room>;
  /** A socket that no other read uses, as WATCH needs. It is kept for the next if it ends `clean`. */
  borrow(): Promise<{ sender: Sender; end(clean: boolean): void }>;
}

/** For a read inside a transaction, which must stay on its socket. */
export const unbounded = (sender: Sender): Reader => ({
  ...sender,
  room: async () => UNBOUNDED,
  borrow: async () => ({ sender, end() {} }),
});

/** Cuts `items` into batches, each to the room that there is when its turn comes. */
export async function* batchesWithin<T>(reader: Reader, items: T[], bytesOf: (item: T) => number, most: number) {
  for (let at = 0; at < items.length; ) {
    const count = countFitting(items, at, bytesOf, (await reader.room()).pieceBytes, most);
    yield items.slice(at, at + count);
    at += count;
  }
}

/**
 * A node's reads, kept off the poll's socket. Only one pipeline is in flight at a time, however many people look, so
 * what each asks for within its `Room` is all that the server holds for Cachescope.
 */
export class Reads {
  private readonly flight = new Turns();
  private readonly pace = new Pace();
  private shared: Promise<RedisConnection> | null = null;
  private spare: RedisConnection | null = null;
  private known: { until: number; headroom: Promise<Headroom> } | null = null;

  constructor(
    private readonly open: () => Promise<RedisConnection>,
    private readonly askHeadroom: () => Promise<Headroom>,
  ) {}

  async connection(): Promise<RedisConnection> {
    const held = this.shared;
    const connection = await held;
    if (connection && !connection.fault) return connection;
    if (this.shared === held || !this.shared) {
      this.shared = this.open();
      this.shared.catch(() => {
        this.shared = null;
      });
    }
    return this.shared;
  }

  /** It keeps to one socket, and fails with it: a cursor means nothing to a server that has restarted. */
  readerOn(connection: RedisConnection): Reader {
    return {
      ...this.senderOn(connection),
      room: (fresh) => this.room(fresh),
      borrow: () => this.borrow(),
    };
  }

  private senderOn(connection: RedisConnection): Sender {
    return {
      address: connection.address,
      send: (commands, options) =>
        this.flight.take(async () => {
          const before = connection.movedBytes;
          const { replies, sentAt, answeredAt } = await connection.exchange(commands, options);
          this.pace.note(connection.movedBytes - before, answeredAt - sentAt);
          return replies;
        }),
    };
  }

  private async room(fresh = false): Promise<Room> {
    if (fresh || !this.known || performance.now() > this.known.until) {
      // Asked between pipelines, or a reply of our own would count as memory in use.
      const known = { until: Infinity, headroom: this.flight.take(this.askHeadroom) };
      this.known = known;
      known.headroom.then(
        () => Object.assign(known, { until: performance.now() + HEADROOM_LIFE_MS }),
        () => Object.assign(known, { until: 0 }),
      );
    }
    return roomOf(await this.known.headroom, this.pace.bytes);
  }

  private async borrow(): ReturnType<Reader['borrow']> {
    const { spare } = this;
    this.spare = null;
    const connection = spare && !spare.fault ? spare : await this.open();
    const end = (clean: boolean) => {
      if (clean && !this.spare) this.spare = connection;
      else connection.drop(new Fault('cancelled', 'The read has ended.'));
    };
    return { sender: this.senderOn(connection), end };
  }
}
