import type { Socket } from 'node:net';
import { connectionFault } from '@/lib/engines/connection-fault';
import { Deadline } from '@/lib/engines/deadline';
import { Fault } from '@/lib/model/fault';
import type { Dialer } from './dialer';
import { badReply, isRefusal } from './reply-faults';
import { type Block, LINE, type Reply, ReplyReader } from './reply-reader';

export interface Command<T> {
  /** One character a byte (latin1), line endings included. */
  request: string;
  reply: Reply<T>;
  /** The cap on the reply's lines. A block is capped by the reply that asks for it. */
  maxBytes?: number;
}

interface Call {
  reply: Reply<unknown>;
  wants: Block | typeof LINE;
  bytesLeft: number;
  deadline: Deadline;
  resolve(value: unknown): void;
  reject(error: unknown): void;
}

const DEFAULT_MAX_BYTES = 1024 * 1024;

/**
 * One socket, whose replies come in the order of its commands. Once that order is in doubt (a timeout, a reply that
 * makes no sense) the socket is dropped and every waiting call fails: nothing is sent again.
 */
export class Pipeline {
  /** Whether a reply may take any time, so long as it keeps arriving. */
  patient = false;
  private readonly socket: Socket;
  private readonly reader = new ReplyReader();
  private readonly calls: Call[] = [];
  private fault: Fault | null = null;

  constructor(private readonly dialer: Dialer) {
    const { address } = dialer;
    this.socket = dialer
      .open()
      .on('data', (chunk: Buffer) => this.receive(chunk))
      .on('error', (error) => this.drop(connectionFault(error, address)))
      .on('end', () => this.drop(new Fault('disconnected', `${address} closed the connection.`)));
  }

  get isOpen(): boolean {
    return this.fault === null;
  }

  send<T>({ request, reply, maxBytes = DEFAULT_MAX_BYTES }: Command<T>): Promise<T> {
    if (this.fault) return Promise.reject(this.fault);
    return new Promise<T>((resolve, reject) => {
      // Every reply begins with a line.
      reply.next();
      const deadline = new Deadline(this.dialer.timeoutMs, () => this.expire());
      const call: Call = { reply, wants: LINE, bytesLeft: maxBytes, deadline, resolve, reject };
      this.calls.push(call);
      // One write for all of a tick's commands: a second could fail before a full server's parting words are read.
      this.socket.cork();
      this.socket.write(request, 'latin1');
      process.nextTick(() => this.socket.uncork());
    });
  }

  /** Hands the socket over, once no call is waiting. */
  release(): Socket {
    if (this.fault) throw this.fault;
    return this.socket.removeAllListeners('data');
  }

  drop(fault: Fault): void {
    this.fault ??= fault;
    this.socket.destroy();
    for (const call of this.calls.splice(0)) {
      call.deadline.clear();
      call.reject(this.fault);
    }
  }

  private expire(): void {
    const { address, timeoutMs } = this.dialer;
    const what = this.socket.connecting ? 'accept a connection' : 'answer';
    this.drop(new Fault('timeout', `${address} did not ${what} within ${timeoutMs} ms.`));
  }

  private receive(chunk: Buffer): void {
    this.reader.push(chunk);
    if (this.patient) for (const { deadline } of this.calls) deadline.refresh();
    try {
      for (let call = this.calls[0]; call; call = this.calls[0]) {
        if (!this.advance(call)) return;
        call.deadline.clear();
        this.calls.shift();
      }
      if (this.reader.unread > 0) throw badReply('more than it was asked for');
    } catch (error) {
      this.drop(connectionFault(error, this.dialer.address));
    }
  }

  /** Feeds a call what has arrived, and says whether it is settled. */
  private advance(call: Call): boolean {
    try {
      for (;;) {
        const line = call.wants === LINE ? this.reader.line() : this.reader.block(call.wants) ? '' : null;
        if (line === null) return false;
        call.bytesLeft -= line.length + 2;
        if (call.bytesLeft < 0) throw badReply('a reply that is too large');
        const step = call.reply.next(line);
        if (step.done) {
          call.resolve(step.value);
          return true;
        }
        call.wants = step.value;
      }
    } catch (error) {
      if (!isRefusal(error)) throw error;
      call.reject(error);
      return true;
    }
  }
}
