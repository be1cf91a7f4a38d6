import { expect, test } from 'vitest';
import { MemberSearch } from './member-search';

test('a search stops, goes on, and rereads only where it found something', async () => {
  const asked = [];
  let reach = 10;
  async function ask(cursor = '0') {
    const [from, to] = [Number(cursor), Number(cursor) + reach];
    asked.push(from);
    const members = [18, 35].filter((at) => at >= from && at < to).map((at) => ({ name: { base64: String(at) } }));
    return { total: 40, members, scanned: reach, cursor: to < 40 ? String(to) : null };
  }
  const search = new MemberSearch(undefined);
  const stopped = await search.run(ask, ({ scanned }) => Object.assign(search, { stopped: scanned === 30 }));
  expect(stopped).toMatchObject({ scanned: 30, cursor: '30', members: { length: 1 } });

  // A slower server gets less far with each request.
  reach = 5;
  search.stopped = false;
  expect(await search.run(ask, () => {})).toMatchObject({ scanned: 40, cursor: null, members: { length: 2 } });
  expect(asked).toEqual([0, 10, 20, 10, 15, 30, 35]);
});
