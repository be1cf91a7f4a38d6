import { createServer } from 'node:net';
import { onTestFinished } from 'vitest';
import { onLoopback } from '@/lib/servers/testing/loopback';
import { nodeAt } from './redis-subject';

export const bulk = (text) => `$${Buffer.byteLength(text)}\r\n${text}\r\n`;

/** An INFO reply, from each section's fields set apart by spaces. */
export const info = (sections) =>
  bulk(
    Object.entries(sections)
      .map(([title, fields]) => [`# ${title}`, ...fields.split(/\s+/).filter(Boolean), ''].join('\r\n'))
      .join('\r\n'),
  );

/**
 * A node for a server that answers each command as `script` says: with this text, or by calling this function with the
 * socket. Any other command gets OK. Arguments must hold no line break.
 */
export async function scriptedRedis(script, access = {}) {
  const server = createServer((socket) => {
    let lines = [''];
    socket.on('data', (data) => {
      lines.push(...`${lines.pop()}${data}`.split('\r\n'));
      const wanted = () => 1 + 2 * Number(lines[0].slice(1));
      while (lines.length > 1 && lines.length > wanted()) {
        const args = lines.slice(1, wanted()).filter((_, at) => at % 2 === 1);
        lines = lines.slice(wanted());
        const answer = script[args[0].toUpperCase()] ?? '+OK\r\n';
        if (typeof answer === 'string') socket.write(answer);
        else answer(socket, args);
      }
    });
  });
  const { endpoint, stop } = await onLoopback(server);
  onTestFinished(stop);
  return nodeAt(endpoint, access);
}
