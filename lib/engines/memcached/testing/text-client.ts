import { connect } from 'node:net';

/** Plays the application on a server started with -Y, which has no binary protocol. One call at a time. */
export async function textClient(endpoint, login) {
  const socket = connect(endpoint).setNoDelay(true).setEncoding('latin1');
  socket.on('error', () => socket.destroy());
  const ask = (request, isWhole) =>
    new Promise((resolve) => {
      let reply = '';
      socket.removeAllListeners('data').on('data', (chunk) => {
        reply += chunk;
        if (isWhole(reply)) resolve(reply);
      });
      socket.write(`${request}\r\n`, 'latin1');
    });
  const toEnd = (reply) => reply.endsWith('END\r\n');
  const text = (bytes) => bytes.toString('latin1');

  async function put(key, value, ttlSec = 0) {
    const reply = await ask(`set ${text(key)} 0 ${ttlSec} ${value.length}\r\n${text(value)}`, () => true);
    if (reply !== 'STORED\r\n') throw new Error(`Not stored: ${reply}`);
  }
  await put('login', Buffer.from(login));
  return {
    put,
    async get(key) {
      const reply = await ask(`get ${text(key)}`, toEnd);
      return reply === 'END\r\n' ? null : Buffer.from(reply.slice(reply.indexOf('\n') + 1, -7), 'latin1');
    },
    count: async () => Number(/curr_items (\d+)/.exec(await ask('stats', toEnd))[1]),
    canStore: isPlainKey,
    close: () => socket.destroy(),
  };
}

export const isPlainKey = (key) => key.every((byte) => byte > 0x20);
