import { expect, test } from 'vitest';
import { decodeValue } from '@/lib/values/decode';
import { frameworkValues, samples } from '@/lib/values/fixtures/samples';
import { showValue } from './show-value';

const show = (data: Buffer, flags: number | null) =>
  showValue({ type: 'string', data, truncated: false, length: data.length }, decodeValue(data, { flags }));

test('the editor is offered every stored byte or none, and never an encoded value', () => {
  const editable = new Set();
  for (const { data, flags } of [...samples, ...frameworkValues]) {
    const { storedText, layers } = show(data, flags);
    if (storedText === null) continue;
    expect(Buffer.from(storedText)).toEqual(data);
    editable.add(layers[0]);
  }
  expect(editable).toEqual(new Set(['text', 'json', 'integer', 'float', 'boolean']));
});

test('JSON keeps its byte-order mark in the editor, and a lone string its quotes and escapes', () => {
  for (const stored of ['\ufeff{"a":1}', '"h\\u00e9llo"']) {
    expect(show(Buffer.from(stored), null)).toMatchObject({ layers: ['json'], storedText: stored });
  }
});

test('a guess is passed on', () => {
  expect(show(Buffer.from('\x0b(hello world'), null)).toMatchObject({ text: 'hello world', guessed: true });
});
