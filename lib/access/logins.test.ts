import { afterEach, expect, test, vi } from 'vitest';
import { AuthSettings } from '@/lib/config/auth-settings';
import { hashPassword, matchesHash } from '@/lib/config/password-hash';
import { Logins } from './logins';

const passwordHash = hashPassword('pässword');
const ops = { name: 'ops', passwordHash, role: 'operator', clusters: ['web'] };
const caller = (headers = {}, peer = '192.0.2.1') => ({ peer, header: (name) => headers[name.toLowerCase()] ?? null });

function loginsWith(written) {
  let settings;
  const logins = new Logins(
    () => settings,
    () => {},
  );
  const change = (next) => {
    settings = AuthSettings.parse(next);
    logins.sync();
  };
  change(written);
  const logIn = async (name = 'ops', password = 'pässword') =>
    caller({ cookie: `other=1; cachescope_login=${(await logins.logIn(caller(), name, password)).login}` });
  return { logins, change, logIn };
}

afterEach(() => vi.useRealTimers());

test('a hash is salted, and accepts its password in either Unicode form', async () => {
  expect(hashPassword('pässword')).not.toBe(passwordHash);
  expect(await matchesHash('pässword'.normalize('NFD'), passwordHash)).toBe(true);
  expect(await matchesHash('password', passwordHash)).toBe(false);
});

test.each([
  ['a changed role', ({ change }) => change({ users: [{ ...ops, role: 'viewer' }] })],
  ['a changed password', ({ change }) => change({ users: [{ ...ops, passwordHash: hashPassword('new') }] })],
  ['changed clusters', ({ change }) => change({ users: [{ ...ops, clusters: [] }] })],
  ['a logout', ({ logins }, browser) => logins.logOut(browser)],
  ['another login in that browser', ({ logins }, browser) => logins.logIn(browser, 'admin', 'another')],
  ['twelve hours', () => vi.setSystemTime(Date.now() + 12 * 3_600_000)],
])('a login outlives a reload, and is ended by %s', async (_, end) => {
  const subject = loginsWith({ users: [ops] });
  const browser = await subject.logIn();
  subject.change({ users: [ops], adminPassword: 'another' });
  expect(subject.logins.identify(browser)).toEqual({ name: 'ops', role: 'operator', clusters: ['web'] });
  await end(subject, browser);
  expect(() => subject.logins.identify(browser)).toThrow('Log in');
});

test('guessing is stopped, yet the user gets in from elsewhere or from a browser seen before', async () => {
  const { logins } = loginsWith({ users: [ops] });
  const { device } = await logins.logIn(caller(), 'ops', 'pässword');
  const guesses = await Promise.allSettled(Array.from({ length: 9 }, () => logins.logIn(caller(), 'ops', 'guess')));
  expect(guesses.map(({ reason }) => reason.code)).toEqual([
    ...Array(5).fill('unauthenticated'),
    ...Array(4).fill('too-many'),
  ]);
  for (const stranger of [caller({ 'x-forwarded-for': '192.0.2.9' }), caller({ cookie: 'cachescope_device=a.b' })]) {
    await expect(logins.logIn(stranger, 'ops', 'pässword')).rejects.toThrow('Too many');
  }
  for (const user of [caller({}, '192.0.2.2'), caller({ cookie: `cachescope_device=${device}` })]) {
    expect((await logins.logIn(user, 'ops', 'pässword')).actor.name).toBe('ops');
  }
});

test('a short token cannot be guessed at speed, and a long one is never held up', () => {
  const tokens = ['short', 'x'.repeat(32)].map((token) => ({ name: token, token, role: 'viewer' }));
  const { logins } = loginsWith({ tokens });
  const bearing = (token) => () => logins.identify(caller({ authorization: `Bearer ${token}` })).name;
  for (let use = 0; use < 50; use++) expect(bearing('short')()).toBe('short');
  for (let guess = 0; guess < 5; guess++) expect(bearing('shorts')).toThrow('not known');
  expect(bearing('short')).toThrow('Too many');
  expect(bearing('x'.repeat(32))()).toBe('x'.repeat(32));
});

test('only a trusted proxy is believed, and groups never add up to more than one of them', () => {
  const groups = [
    { name: 'all', role: 'viewer' },
    { name: 'shop', role: 'operator', clusters: ['web'] },
  ];
  const { logins } = loginsWith({ proxy: { trusted: ['198.51.100.0/24'], userHeader: 'X-User', groups } });
  const headers = { 'x-user': 'dev', 'x-forwarded-groups': 'all, shop', 'x-forwarded-for': '203.0.113.9, 192.0.2.7' };
  const proxied = caller(headers, '::ffff:198.51.100.4');
  expect(logins.identify(proxied)).toEqual({ name: 'dev', role: 'operator', clusters: ['web'] });
  expect(logins.addressOf(proxied)).toBe('192.0.2.7');
  expect(() => logins.identify(caller(headers))).toThrow('Log in');
  expect(logins.addressOf(caller(headers))).toBe('192.0.2.1');
  expect(() => logins.identify(caller({ 'x-user': 'dev' }, '198.51.100.4'))).toThrow('no group');
});
