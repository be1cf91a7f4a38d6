import { expect, test } from 'vitest';
import { csvDownload, csvRow } from './csv';

test.each(['=1+1', '+1', '-1', '@a', '007', '248480010225057793', '1e5', '1-2', '12:30', 'MAR1', 'true', "'a", '#N/A'])(
  'a spreadsheet is told that %s is text',
  (text) => expect(csvRow([text])).toBe(`'${text}\r\n`),
);

test('other text, numbers and unknowns stay as they are', () => {
  expect(csvRow(['user:1', '10.0.0.1-11211', 'a,"b"\n', -1, null])).toBe('user:1,10.0.0.1-11211,"a,""b""\n",-1,\r\n');
});

test('no formula follows a space or a semicolon', () => {
  expect(csvRow([' =1', 'a;=1'])).toBe(`"' =1","a;'=1"\r\n`);
});

test('a download is UTF-8 with a byte-order mark', async () => {
  const body = await csvDownload('keys.csv', ['name'], [[['привет']], [], [['b']]]).arrayBuffer();
  expect(Buffer.from(body).toString()).toBe('\ufeffname\r\nпривет\r\nb\r\n');
});
