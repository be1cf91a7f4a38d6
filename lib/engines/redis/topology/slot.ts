export const SLOTS = 16_384;

const [OPEN, CLOSE] = [0x7b, 0x7d];

/** Only the first `{` counts, and `{}` is no tag. */
function hashedPartOf(key: Buffer): Buffer {
  const open = key.indexOf(OPEN);
  const close = open < 0 ? -1 : key.indexOf(CLOSE, open);
  return close > open + 1 ? key.subarray(open + 1, close) : key;
}

/** CRC-16/XMODEM of the key, or of its hash tag. */
export function slotOf(key: Buffer): number {
  let crc = 0;
  for (const byte of hashedPartOf(key)) {
    crc ^= byte << 8;
    for (let bit = 0; bit < 8; bit++) crc = ((crc << 1) ^ (crc & 0x8000 ? 0x1021 : 0)) & 0xffff;
  }
  return crc % SLOTS;
}
