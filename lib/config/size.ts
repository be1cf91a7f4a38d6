import { quantity } from './quantity';

const multiples = ['k', 'm', 'g', 't'].flatMap((prefix, at) =>
  ['', 'b', 'ib'].map((suffix): [string, number] => [prefix + suffix, 1024 ** (at + 1)]),
);

/** `2GB`, `512 MB` or a number of bytes, as bytes. A kilobyte is 1024 bytes, as it is to memcached. */
export const Size = quantity(new Map([['', 1], ['b', 1], ...multiples]), 'Write a size such as 512MB or 2GB');
