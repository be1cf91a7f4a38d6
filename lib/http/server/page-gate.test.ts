import { expect, test } from 'vitest';
import { Logins } from '@/lib/access/logins';
import { AuthSettings } from '@/lib/config/auth-settings';
import { loginRedirectOf } from './page-gate';

const auth = AuthSettings.parse({ tokens: [{ name: 'deploy', role: 'viewer', token: 'a-token' }] });
const logins = new Logins(
  () => auth,
  () => {},
);
const redirectOf = (url, publicUrl) =>
  loginRedirectOf({ logins, settings: { publicUrl } }, { peer: '127.0.0.1', header: () => null }, url);

test.each(['/login', '/login?next=/a/../b', '/api/v1/clusters', '/_next/static/a.js'])('%s needs no login', (url) => {
  expect(redirectOf(url)).toBeNull();
});

test.each([
  '/settings',
  '/logins',
  '/api/../settings',
  '/_next/static/%2E%2e/.%2e/settings',
  '/api/a\\..\\..\\settings',
])('%s leads to the login page', (url) => {
  expect(redirectOf(url)).toBe(`/login?next=${encodeURIComponent(url)}`);
});

test('the login page is under the base path', () => {
  expect(redirectOf('/cache/alerts', 'https://ops.example.com/cache')).toBe('/cache/login?next=%2Falerts');
});
