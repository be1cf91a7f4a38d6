function withNumber(opcode: string, size: number, write: (bytes: Buffer) => void): string {
  const bytes = Buffer.alloc(size);
  write(bytes);
  return opcode + bytes.toString('latin1');
}

/** One character a byte. */
function opcodes(value: unknown): string {
  if (typeof value === 'string') {
    const text = Buffer.from(value).toString('latin1');
    return withNumber('X', 4, (bytes) => bytes.writeUInt32LE(text.length)) + text;
  }
  if (typeof value === 'number') {
    return value === (value | 0)
      ? withNumber('J', 4, (bytes) => bytes.writeInt32LE(value))
      : withNumber('G', 8, (bytes) => bytes.writeDoubleBE(value));
  }
  if (typeof value === 'boolean') return value ? '\x88' : '\x89';
  if (typeof value !== 'object' || value === null) return 'N';
  if (Array.isArray(value)) return `](${value.map(opcodes).join('')}e`;
  return `}(${Object.entries(value).flat().map(opcodes).join('')}u`;
}

/** Plain data in Python's pickle protocol 2. */
export const pickle = (value: unknown): Buffer => Buffer.from(`\x80\x02${opcodes(value)}.`, 'latin1');
