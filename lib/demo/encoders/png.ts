import { deflateSync, gzipSync } from 'node:zlib';

const SIGNATURE = Buffer.from('\x89PNG\r\n\x1a\n', 'latin1');
const PALETTE_OF_8_BITS = Buffer.from([8, 3, 0, 0, 0]);

function uint32(value: number): Buffer {
  const bytes = Buffer.alloc(4);
  bytes.writeUInt32BE(value);
  return bytes;
}

function chunk(type: string, data: Buffer): Buffer {
  const body = Buffer.concat([Buffer.from(type), data]);
  // Early releases of Node 20 have no zlib.crc32, but gzip's trailer holds the same sum.
  const crc = gzipSync(body).subarray(-8).readUInt32LE();
  return Buffer.concat([uint32(data.length), body, uint32(crc)]);
}

/** A square picture. `palette` holds colours as rrggbb, and `colourAt` gives an index into it. */
export function png(side: number, palette: string[], colourAt: (x: number, y: number) => number): Buffer {
  // Each row starts with its filter: 0, none.
  const rows = Buffer.alloc((side + 1) * side);
  for (let y = 0; y < side; y++) for (let x = 0; x < side; x++) rows[y * (side + 1) + x + 1] = colourAt(x, y);
  return Buffer.concat([
    SIGNATURE,
    chunk('IHDR', Buffer.concat([uint32(side), uint32(side), PALETTE_OF_8_BITS])),
    chunk('PLTE', Buffer.from(palette.join(''), 'hex')),
    chunk('IDAT', deflateSync(rows)),
    chunk('IEND', Buffer.alloc(0)),
  ]);
}
