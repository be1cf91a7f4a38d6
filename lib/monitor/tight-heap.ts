import { setFlagsFromString } from 'node:v8';

/**
 * A reading lives for one round, which is long enough to reach V8's old space. On a machine with much memory, V8 lets
 * that grow to four times what is alive before it collects.
 */
export const keepHeapTight = (): void => setFlagsFromString('--heap-growing-percent=50');
