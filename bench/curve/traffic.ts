import type { Socket } from 'node:net';
import type { Random } from '@/lib/demo/random';

export function zipf(skew: number, keys: number): (random: Random) => () => number {
  let sum = 0;
  const upTo = Float64Array.from({ length: keys }, (_, rank) => (sum += (rank + 1) ** -skew));
  return (random) => () => {
    const drawn = (random.below(2 ** 32) / 2 ** 32) * sum;
    let [low, high] = [0, keys - 1];
    while (low < high) {
      const middle = (low + high) >> 1;
      if ((upTo[middle] as number) < drawn) low = middle + 1;
      else high = middle;
    }
    return low;
  };
}

/** A command that marks the end of a batch, and its reply. */
export type Closing = readonly [command: string, reply: string];
const NO_OP: Closing = ['mn\r\n', 'MN\r\n'];

/** Sends a batch of commands and gives the lines of their replies. */
export function exchange(socket: Socket, commands: string | Buffer, [last, end] = NO_OP): Promise<string[]> {
  return new Promise((resolve, reject) => {
    let reply = '';
    const read = (chunk: Buffer) => {
      reply += chunk.toString('latin1');
      if (!reply.endsWith(end)) return;
      socket.off('data', read).off('error', reject);
      resolve(reply.split('\r\n'));
    };
    socket.on('data', read).on('error', reject).cork();
    socket.write(commands, 'latin1');
    socket.write(last);
    socket.uncork();
  });
}
