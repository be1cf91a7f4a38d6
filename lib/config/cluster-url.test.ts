// biome-ignore-all lint/suspicious/noTemplateCurlyInString: a URL must not expand variables.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { loadSettings } from './load-settings';

test('schemes, logins, IPv6, sockets and default ids', () => {
  const urls = [
    'rediss://u:p@s/s#w?:${X}100%@[::1]:7/2',
    'REDIS://pw@h#redis',
    'memcacheds://a,b:2',
    'redis:///r.sock',
  ];
  expect(loadSettings({ urls }, {}, {}).clusters).toMatchObject([
    {
      id: 'redis-2',
      username: 'u',
      password: 'p@s/s#w?:${X}100%',
      servers: [{ host: '::1', port: 7 }],
      db: 2,
      tls: {},
    },
    { id: 'redis', password: 'pw' },
    { id: 'memcached', servers: [{ port: 11211 }, { port: 2 }], tls: { insecure: false } },
    { id: 'redis-3', servers: [{ path: '/r.sock' }] },
  ]);
});

test('any percent-encoded password comes through', () => {
  fc.assert(
    fc.property(fc.string({ minLength: 1, unit: 'grapheme' }), (password) => {
      const urls = [`redis://:${encodeURIComponent(password)}@h`];
      expect(loadSettings({ urls }, {}, {}).clusters[0].password).toBe(password);
    }),
    { seed: 1 },
  );
});
