import { connect } from 'node:net';
import { connect as connectTls } from 'node:tls';

const HEADER_BYTES = 24;
const NOTHING = Buffer.alloc(0);

/** Plays the application, over the binary protocol: it shares no code with the engine, and can store any key. */
export function binaryClient(endpoint, tls?) {
  const socket = tls ? connectTls({ ...endpoint, ...tls }) : connect(endpoint);
  const waiting = [];
  let received = NOTHING;
  socket.setNoDelay(true).on('error', () => socket.destroy());
  socket.on('data', (chunk) => {
    received = Buffer.concat([received, chunk]);
    while (received.length >= HEADER_BYTES && received.length >= HEADER_BYTES + received.readUInt32BE(8)) {
      const end = HEADER_BYTES + received.readUInt32BE(8);
      const keyStart = HEADER_BYTES + received[4];
      const valueStart = keyStart + received.readUInt16BE(2);
      const key = received.toString('latin1', keyStart, valueStart);
      if (waiting[0]({ ok: received.readUInt16BE(6) === 0, key, value: received.subarray(valueStart, end) })) {
        waiting.shift();
      }
      received = received.subarray(end);
    }
  });

  function send(opcode, key = NOTHING, extras = NOTHING, value = NOTHING) {
    const header = Buffer.alloc(HEADER_BYTES);
    header.set([0x80, opcode, 0, key.length, extras.length]);
    header.writeUInt32BE(extras.length + key.length + value.length, 8);
    const packets = [];
    return new Promise((resolve) => {
      waiting.push((packet) => {
        packets.push(packet);
        // Statistics come a packet each, and end with an empty one.
        if (opcode === 0x10 && packet.key) return false;
        resolve(packets);
        return true;
      });
      socket.write(Buffer.concat([header, extras, key, value]));
    });
  }

  return {
    async put(key, value, ttlSec = 0, flags = 0) {
      const extras = Buffer.alloc(8);
      extras.writeUInt32BE(flags);
      extras.writeUInt32BE(ttlSec, 4);
      const [reply] = await send(0x01, Buffer.from(key), extras, Buffer.from(value));
      if (!reply.ok) throw new Error(`Not stored: ${reply.value}`);
    },
    async get(key) {
      const [reply] = await send(0x00, Buffer.from(key));
      return reply.ok ? reply.value : null;
    },
    count: async () => Number((await send(0x10)).find(({ key }) => key === 'curr_items').value),
    close: () => socket.destroy(),
  };
}
