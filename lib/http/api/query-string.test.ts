import { expect, test } from 'vitest';
import { FlushRequest, KeyQuery } from '@/lib/model/keys';
import { inputOf } from './input';
import { requireUtf8 } from './query-string';

const deletionOf = (query) =>
  inputOf(new Request(`http://localhost/key?${query}`, { method: 'DELETE' }), { query: KeyQuery });

test.each([
  ['name=a&name=b', '"name" more than once'],
  ['name=a&db=', 'db:'],
  ['name=a&db=%20', 'db:'],
])('%s could mean another key, and is refused', async (query, cause) => {
  await expect(deletionOf(query)).rejects.toMatchObject({
    code: 'bad-request',
    message: expect.stringContaining(cause),
  });
});

test.each([
  ['name=100%', { name: '100%' }],
  ['name=%D0%BF%2592&db=5', { name: 'п%92', db: 5 }],
  ['id=Y2M%3D', { id: 'Y2M=' }],
])('%s is read as it was meant', async (query, meant) => {
  expect((await deletionOf(query)).query).toEqual(meant);
});

test('bytes that are not UTF-8 are refused, and a % on its own is not', () => {
  expect(() => requireUtf8('?name=u:%92')).toThrow('not UTF-8');
  expect(() => requireUtf8('?name=%D0%BF100%')).not.toThrow();
});

test('a field of the body that is put in the query stops a change, and not a read', async () => {
  const flush = new Request('http://localhost/flush?db=5', { method: 'POST', body: '{"confirm":"web"}' });
  await expect(inputOf(flush, { body: FlushRequest })).rejects.toThrow('takes no query, but was given "db"');
  await expect(inputOf(new Request('http://localhost/clusters?_=1'), {})).resolves.toEqual({});
});
