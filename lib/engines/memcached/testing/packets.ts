import fc from 'fast-check';

export const SEEDED = { seed: 11211, numRuns: 300 };
export const packetSizes = fc.array(fc.integer({ min: 1, max: 200 }), { minLength: 1 });

/** Copies of a stream's pieces, with these sizes in rotation. */
export function packetsOf(stream, sizes) {
  const packets = [];
  for (let at = 0; at < stream.length; at += packets.at(-1).length) {
    packets.push(Buffer.from(stream.subarray(at, at + sizes[packets.length % sizes.length])));
  }
  return packets;
}
