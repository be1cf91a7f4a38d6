import type { Socket } from 'node:net';
import { Server } from 'memjs';
import { connectionFault } from '@/lib/engines/connection-fault';
import { Deadline } from '@/lib/engines/deadline';
import { Fault } from '@/lib/model/fault';
import type { Dialer } from '../dialer';
import { badReply, isRefusal } from '../reply-faults';
import { encode, Opcode, type Packet, PacketReader, type Request } from './packets';

export const MORE = Symbol('more packets follow');

export interface Exchange<T> {
  /** Called as each packet of the reply is parsed, and so in the order that the server ran the commands. */
  take(packet: Packet): T | typeof MORE;
  /** Called with the status of each packet, before its body has arrived. */
  onStatus?(status: number): void;
  /** The cap on the whole reply. */
  maxBytes?: number;
  /** How much of a value to hold; the rest is skipped. */
  keepBytes?: number;
}

export type BinaryCommand<T> = Request & Exchange<T>;

interface Call {
  exchange: Exchange<unknown>;
  opcode: number;
  sequence: number;
  bytesLeft: number;
  deadline: Deadline;
  resolve(value: unknown): void;
  reject(error: unknown): void;
}

const DEFAULT_MAX_BYTES = 1024 * 1024;
/** Charged for each packet, so that a stream of empty ones meets the cap too. */
const PACKET_BYTES = 24;

/** memjs on a socket of ours, which may be TLS, IPv6 or Unix. It never dials, so it never reconnects or resends. */
class HandedServer extends Server {
  constructor(
    private readonly socket: Socket,
    // These replace what the base class has taken from MEMCACHE_USERNAME and its kin.
    override readonly username: string,
    override readonly password: string,
  ) {
    super('', 0);
  }

  override sock(_sasl: boolean, go: (socket: Socket) => void): void {
    go(this.socket);
  }

  /** The base class would add a timer that knows nothing of a stall of our own. */
  override write(blob: Uint8Array | string): void {
    this.socket.write(blob);
  }
}

/**
 * One binary connection, discarded at its first fault. memjs's `Client` and reply dispatch are left out: they retry,
 * log, leave a call pending after a clean close, and take a refused flush for a wrong password.
 */
export class Channel {
  /** Whether a reply may take any time, so long as it keeps arriving. */
  patient = false;
  private readonly socket: Socket;
  private readonly server: Server;
  private readonly calls: Call[] = [];
  private sequence = 0;
  private fault: Fault | null = null;

  constructor(
    private readonly dialer: Dialer,
    { username = '', password = '' }: { username?: string; password?: string },
    private readonly onDrop: () => void,
  ) {
    const { address } = dialer;
    const reader = new PacketReader(
      (header) => this.admit(header),
      (packet) => this.deliver(packet),
    );
    this.socket = dialer
      .open()
      .on('data', (chunk: Buffer) => {
        if (this.patient) for (const { deadline } of this.calls) deadline.refresh();
        try {
          reader.push(chunk);
        } catch (error) {
          this.drop(connectionFault(error, address));
        }
      })
      .on('error', (error) => this.drop(connectionFault(error, address)))
      .on('end', () => this.drop(new Fault('disconnected', `${address} closed the connection.`)));
    this.server = new HandedServer(this.socket, username, password);
  }

  get isOpen(): boolean {
    return this.fault === null;
  }

  send<T>(command: BinaryCommand<T>): Promise<T> {
    this.sequence = (this.sequence + 1) >>> 0;
    const request = encode(command, this.sequence);
    return this.call(command, command.opcode, this.sequence, () => this.server.write(request));
  }

  /** Sends the user name and password by SASL PLAIN, and gives the status of the reply. */
  logIn(): Promise<number> {
    return this.call({ take: ({ header }) => header.status }, Opcode.login, 0, () => this.server.saslAuth());
  }

  drop(fault: Fault): void {
    if (this.fault) return;
    this.fault = fault;
    this.onDrop();
    this.socket.destroy();
    for (const call of this.calls.splice(0)) {
      call.deadline.clear();
      call.reject(this.fault);
    }
  }

  private call<T>(exchange: Exchange<T>, opcode: number, sequence: number, write: () => void): Promise<T> {
    if (this.fault) return Promise.reject(this.fault);
    return new Promise<T>((resolve, reject) => {
      const deadline = new Deadline(this.dialer.timeoutMs, () => this.expire());
      const bytesLeft = exchange.maxBytes ?? DEFAULT_MAX_BYTES;
      const call: Call = { exchange, opcode, sequence, bytesLeft, deadline, resolve, reject };
      this.calls.push(call);
      write();
    });
  }

  private expire(): void {
    const { address, timeoutMs } = this.dialer;
    this.drop(new Fault('timeout', `${address} did not answer within ${timeoutMs} ms.`));
  }

  private admit({ opcode, opaque, status, totalBodyLength }: Packet['header']): number {
    const [call] = this.calls;
    if (call?.opcode !== opcode || call.sequence !== opaque) throw badReply('a reply to another command');
    call.bytesLeft -= PACKET_BYTES + totalBodyLength;
    if (call.bytesLeft < 0) throw badReply('a reply that is too large');
    call.exchange.onStatus?.(status);
    return call.exchange.keepBytes ?? DEFAULT_MAX_BYTES;
  }

  private deliver(packet: Packet): void {
    const [call] = this.calls;
    if (!call) return;
    try {
      const result = call.exchange.take(packet);
      if (result === MORE) return;
      call.resolve(result);
    } catch (error) {
      if (!isRefusal(error)) throw error;
      call.reject(error);
    }
    call.deadline.clear();
    this.calls.shift();
  }
}
