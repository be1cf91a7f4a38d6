import { undecodable } from '../budget';
import { type Inflater, Output, type Part } from './output';
import { copyLiterals, longLength, readSequences } from './sequences';

const NEAR_DISTANCE = 8191;

function inflate(input: Part, limit: number, level: 1 | 2): Part {
  const output = new Output(limit);
  readSequences(input, output, (reader) => {
    // The top bits of the first byte hold the level.
    const control = reader.at === 0 ? reader.byte() & 31 : reader.byte();
    if (control < 32) return copyLiterals(reader, output, control + 1);
    let length = control >> 5;
    if (length === 7) length += level === 1 ? reader.byte() : longLength(reader);
    let distance = (control & 31) * 256 + reader.byte();
    if (level === 2 && distance === NEAR_DISTANCE) distance += reader.byte() * 256 + reader.byte();
    output.repeat(distance + 1, length + 2);
  });
  return output.part(input.truncated);
}

/** LZF's stream is that of FastLZ level 1. */
export const inflateLzf: Inflater = (input, limit) => {
  if ((input.bytes[0] ?? 32) >= 32) throw undecodable('It does not start with a literal run.');
  return inflate(input, limit, 1);
};

export const inflateFastlz: Inflater = (input, limit) => {
  const level = ((input.bytes[0] ?? 255) >> 5) + 1;
  if (level !== 1 && level !== 2) throw undecodable('It starts with neither level 1 nor level 2.');
  return inflate(input, limit, level);
};
