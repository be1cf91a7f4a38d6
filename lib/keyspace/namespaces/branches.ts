import { Tally } from './tally';

export const MAX_BRANCHES = 8192;
const CELLS = 4 * MAX_BRANCHES;

export interface Branch {
  pattern: Uint16Array;
  hash: number;
  tally: Tally;
}

const SEED = 0x811c9dc5 | 0;
const mix = (hash: number, unit: number) => Math.imul(hash ^ unit, 0x01000193);
const cellOf = (hash: number) => (hash ^ (hash >>> 15)) & (CELLS - 1);

/** The children of one namespace, found by their patterns without making a string. It fills up, and never evicts. */
export class Branches {
  readonly all: Branch[] = [];
  /** Open addressing; a cell holds a position in `all`, plus one. */
  private readonly cells = new Uint16Array(CELLS);
  private readonly lengths: boolean[] = [];

  /** The branch for `units[0..length)`, which is added if it is new and there is room. */
  admit(units: Uint16Array, length: number): Branch | undefined {
    let hash = SEED;
    for (let at = 0; at < length; at++) hash = mix(hash, units[at] as number);
    const cell = this.probe(units, length, hash);
    if (this.cells[cell] === 0 && this.all.length < MAX_BRANCHES) {
      this.cells[cell] = this.all.push({ pattern: units.slice(0, length), hash, tally: new Tally() });
      this.lengths[length] = true;
    }
    return this.heldIn(cell);
  }

  /** The shortest branch that `units[0..length)` starts with. */
  covering(units: Uint16Array, length: number): Branch | undefined {
    let hash = SEED;
    for (let at = 1; at <= length && at < this.lengths.length; at++) {
      hash = mix(hash, units[at - 1] as number);
      const branch = this.lengths[at] && this.heldIn(this.probe(units, at, hash));
      if (branch) return branch;
    }
    return undefined;
  }

  private heldIn(cell: number): Branch | undefined {
    const held = this.cells[cell];
    return held ? this.all[held - 1] : undefined;
  }

  private probe(units: Uint16Array, length: number, hash: number): number {
    for (let cell = cellOf(hash); ; cell = (cell + 1) & (CELLS - 1)) {
      const branch = this.heldIn(cell);
      if (!branch) return cell;
      if (branch.hash !== hash || branch.pattern.length !== length) continue;
      let at = 0;
      while (at < length && branch.pattern[at] === units[at]) at++;
      if (at === length) return cell;
    }
  }
}
