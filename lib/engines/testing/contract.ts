import { describe } from 'vitest';
import { faultContract } from './fault-contract';
import { figureContract } from './figure-contract';
import { keyContract } from './key-contract';
import { sliceContract } from './slice-contract';
import { contractTest, type Start } from './subject';

export type { Start } from './subject';

const PATIENT_MS = 20_000;
const IMPATIENT_MS = 1000;

/** The promises of `CacheNode` and `Reading`. Each test gets its own server, and goes by `capabilities()` alone. */
export function describeContract(name: string, start: Start): void {
  describe(`${name} keeps the engine contract`, () => {
    const test = contractTest(start, PATIENT_MS);
    describe('figures', () => figureContract(test));
    describe('keys', () => keyContract(test));
    describe('slices', () => sliceContract(test));
    describe('faults', () => faultContract(test, contractTest(start, IMPATIENT_MS)));
  });
}
