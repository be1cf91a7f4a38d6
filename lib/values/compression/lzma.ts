import { undecodable } from '../budget';
import { ByteReader } from '../byte-reader';
import type { Output } from './output';

const CERTAIN = 2048;
const STATES = 12;
/** In the states below this one, the last thing read was a literal. */
const FIRST_AFTER_MATCH = 7;
const LITERAL_ODDS = 0x300;
const FIRST_DIRECT_SLOT = 14;

/** Each is the chance, out of `CERTAIN`, that a bit is 0. */
const evenOdds = (count: number) => new Uint16Array(count).fill(CERTAIN / 2);

class RangeDecoder extends ByteReader {
  private range = 0xffffffff;
  private code = 0;

  open(): void {
    this.expect('\0');
    this.code = this.take(4).readUInt32BE();
  }

  close(): void {
    if (this.code !== 0 || this.left > 0) throw undecodable('The compressed data is damaged.');
  }

  bit(odds: Uint16Array, at: number): number {
    const chance = odds[at] ?? 0;
    const bound = (this.range >>> 11) * chance;
    const bit = this.code < bound ? 0 : 1;
    odds[at] = bit ? chance - (chance >> 5) : chance + ((CERTAIN - chance) >> 5);
    this.range = bit ? this.range - bound : bound;
    this.code -= bit * bound;
    this.refill();
    return bit;
  }

  /** A number of `width` bits, highest first, each by the odds that follow those before it. */
  tree(odds: Uint16Array, base: number, width: number): number {
    let node = 1;
    while (node < 1 << width) node = node * 2 + this.bit(odds, base + node);
    return node - (1 << width);
  }

  reversedTree(odds: Uint16Array, base: number, width: number): number {
    const forwards = this.tree(odds, base, width);
    let value = 0;
    for (let at = 0; at < width; at++) value = value * 2 + ((forwards >> at) & 1);
    return value;
  }

  direct(width: number): number {
    let value = 0;
    for (let at = 0; at < width; at++) {
      this.range >>>= 1;
      const bit = this.code < this.range ? 0 : 1;
      this.code -= bit * this.range;
      value = value * 2 + bit;
      this.refill();
    }
    return value;
  }

  private refill(): void {
    if (this.range >= 2 ** 24) return;
    this.range *= 256;
    this.code = ((this.code << 8) | this.byte()) >>> 0;
  }
}

class Lengths {
  private readonly choice = evenOdds(2);
  private readonly low = evenOdds(16 * 8);
  private readonly middle = evenOdds(16 * 8);
  private readonly high = evenOdds(256);

  read(bits: RangeDecoder, phase: number): number {
    if (!bits.bit(this.choice, 0)) return 2 + bits.tree(this.low, phase * 8, 3);
    return bits.bit(this.choice, 1) ? 18 + bits.tree(this.high, 0, 8) : 10 + bits.tree(this.middle, phase * 8, 3);
  }
}

/** What LZMA has learnt since its last reset, which carries from one chunk of LZMA2 to the next. */
export class Lzma {
  private state = 0;
  /** The last four, latest first. */
  private readonly distances = [1, 1, 1, 1];
  private readonly contextBits: number;
  private readonly literalPhases: number;
  private readonly phases: number;
  private readonly literals: Uint16Array;
  private readonly isMatch = evenOdds(STATES * 16);
  private readonly isRepeat = evenOdds(STATES);
  private readonly isOlder = evenOdds(STATES * 3);
  private readonly isLong = evenOdds(STATES * 16);
  private readonly slots = evenOdds(4 * 64);
  private readonly nearBits = evenOdds(128);
  private readonly alignBits = evenOdds(16);
  private readonly matchLengths = new Lengths();
  private readonly repeatLengths = new Lengths();

  constructor(readonly properties: number) {
    this.contextBits = properties % 9;
    this.literalPhases = 1 << (Math.floor(properties / 9) % 5);
    this.phases = 1 << Math.floor(properties / 45);
    const contexts = this.literalPhases << this.contextBits;
    if (contexts > 16 || this.phases > 16) throw undecodable('Its properties are out of range.');
    this.literals = evenOdds(contexts * LITERAL_ODDS);
  }

  /** Adds `size` bytes to `output`, whose bytes from `start` on are the dictionary. */
  inflate(chunk: Buffer, size: number, output: Output, start: number): void {
    const bits = new RangeDecoder(chunk);
    const end = output.length + size;
    bits.open();
    while (output.length < end && !output.overflowed) {
      const position = output.length - start;
      const phase = position % this.phases;
      if (bits.bit(this.isMatch, this.state * 16 + phase)) {
        const length = bits.bit(this.isRepeat, this.state) ? this.repeat(bits, phase) : this.match(bits, phase);
        output.repeat(this.distances[0] ?? 0, length, start);
      } else {
        output.push(this.literal(bits, output, position));
      }
    }
    if (output.length > end) throw undecodable('Its size is not the one in its header.');
    if (!output.overflowed) bits.close();
  }

  private literal(bits: RangeDecoder, output: Output, position: number): number {
    const { contextBits, state } = this;
    const previous = position > 0 ? output.back(1) : 0;
    const base = (((position % this.literalPhases) << contextBits) + (previous >> (8 - contextBits))) * LITERAL_ODDS;
    // After a match, the byte that would have continued it picks the odds for as long as its bits agree.
    const expected = output.back(this.distances[0] ?? 0);
    let agrees = state >= FIRST_AFTER_MATCH;
    let node = 1;
    for (let shift = 7; shift >= 0; shift--) {
      const hint = (expected >> shift) & 1;
      const bit = bits.bit(this.literals, base + (agrees ? (1 + hint) * 256 : 0) + node);
      agrees &&= bit === hint;
      node = node * 2 + bit;
    }
    this.state = state < 4 ? 0 : state - (state < 10 ? 3 : 6);
    return node - 256;
  }

  private match(bits: RangeDecoder, phase: number): number {
    const length = this.matchLengths.read(bits, phase);
    this.state = this.state < FIRST_AFTER_MATCH ? 7 : 10;
    this.promote(3, 1 + this.distance(bits, bits.tree(this.slots, Math.min(length - 2, 3) * 64, 6)));
    return length;
  }

  private distance(bits: RangeDecoder, slot: number): number {
    if (slot < 4) return slot;
    const width = (slot >> 1) - 1;
    const base = (2 + (slot & 1)) * 2 ** width;
    if (slot < FIRST_DIRECT_SLOT) return base + bits.reversedTree(this.nearBits, base - slot, width);
    return base + bits.direct(width - 4) * 16 + bits.reversedTree(this.alignBits, 0, 4);
  }

  /** A match at one of the last four distances. */
  private repeat(bits: RangeDecoder, phase: number): number {
    const { state } = this;
    let age = 0;
    while (age < 3 && bits.bit(this.isOlder, state * 3 + age)) age++;
    this.promote(age, this.distances[age] ?? 0);
    const oneByte = age === 0 && !bits.bit(this.isLong, state * 16 + phase);
    this.state = state >= FIRST_AFTER_MATCH ? 11 : oneByte ? 9 : 8;
    return oneByte ? 1 : this.repeatLengths.read(bits, phase);
  }

  /** Puts `distance` first, in place of the one of this age. */
  private promote(age: number, distance: number): void {
    for (let at = age; at > 0; at--) this.distances[at] = this.distances[at - 1] ?? 0;
    this.distances[0] = distance;
  }
}
