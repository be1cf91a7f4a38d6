import { connect, createServer, type Socket } from 'node:net';
import { Transform } from 'node:stream';
import { setTimeout as sleep } from 'node:timers/promises';
import { onLoopback } from './loopback';

const PIECE_MS = 10;

/** One direction of a link. All its connections share the rate, a piece at a time, as they would share a wire. */
function wire(bytesPerSec: number): () => Transform {
  const pieceBytes = Math.ceil((bytesPerSec * PIECE_MS) / 1000);
  let freeAt = 0;
  return () =>
    new Transform({
      async transform(chunk: Buffer, _, done) {
        for (let at = 0; at < chunk.length && !this.destroyed; at += pieceBytes) {
          const piece = chunk.subarray(at, at + pieceBytes);
          freeAt = Math.max(freeAt, performance.now() - PIECE_MS) + (piece.length * 1000) / bytesPerSec;
          if (freeAt - performance.now() >= 1) await sleep(freeAt - performance.now());
          this.push(piece);
        }
        done();
      },
    });
}

/** A relay that puts a server behind a link of `bytesPerSec` each way. What it cannot pass on backs up to the sender. */
export function slowLink(server: { host: string; port: number }, bytesPerSec: number) {
  const [up, down] = [wire(bytesPerSec), wire(bytesPerSec)];
  const relay = (client: Socket) => {
    const far = connect({ host: server.host, port: server.port, noDelay: true });
    const [requests, replies] = [up(), down()];
    far.on('error', () => client.destroy());
    client.on('close', () => {
      for (const stream of [far, requests, replies]) stream.destroy();
    });
    client.pipe(requests).pipe(far).pipe(replies).pipe(client);
  };
  return onLoopback(createServer({ noDelay: true }, relay));
}
