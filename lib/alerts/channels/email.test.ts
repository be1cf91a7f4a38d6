import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { text } from 'node:stream/consumers';
import { SMTPServer } from 'smtp-server';
import { expect, onTestFinished, test } from 'vitest';
import { makeCertificates } from '@/lib/servers/testing/certificates';
import { dataFolder } from '@/lib/store/testing/stores';
import { fired, openOutbox, patiently } from '../delivery/testing/outboxes';

const refusal = (responseCode) => Object.assign(new Error('hush'), { responseCode });

async function startSmtp(options, refusals = []) {
  const mails = [];
  const server = new SMTPServer({
    authOptional: true,
    disableReverseLookup: true,
    closeTimeout: 1,
    onAuth: ({ password }, _, done) => done(password === 'hush' ? null : refusal(535), { user: 'ops' }),
    onData: async (stream, { secure, user }, done) => {
      mails.push({ secure, user, source: (await text(stream)).replaceAll('=\r\n', '') });
      done(refusals.shift());
    },
    ...options,
  }).on('error', () => {});
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => new Promise((done) => server.close(done)));
  const { port } = server.server.address();
  return { mails, channel: { id: 'mail', type: 'email', host: '127.0.0.1', port, from: 'a@b.test', to: ['c@d.test'] } };
}

const plain = { disabledCommands: ['STARTTLS'], allowInsecureAuth: true };
const login = { username: 'ops', password: 'hush' };

test('one mail for a cluster, escaped, and sent again under its id after a 451', async () => {
  const { mails, channel } = await startSmtp(plain, [refusal(451)]);
  const { tell, outbox } = openOutbox([channel]);
  tell(fired('a'), fired('b', { summary: '<b>bold</b>' }));
  await expect.poll(() => outbox.waiting('mail'), patiently).toBe(0);
  const [{ id }] = outbox.deliveries();
  expect(mails.map(({ source }) => source.includes(`Message-ID: <${id}@`))).toEqual([true, true]);
  for (const part of ['Subject: Warning: evictions on web / 2 nodes', 'Victims: render: 94%', '<p>&lt;b&gt;bold']) {
    expect(mails[1].source).toContain(part);
  }
});

test.each([
  ['auto', false],
  ['implicit', true],
])('tls: %s checks the certificate and logs in', async (tls, secure) => {
  const files = makeCertificates(dataFolder());
  const [ca, key, cert] = [files.ca, files.serverKey, files.serverCert].map((file) => readFileSync(file, 'utf8'));
  const { mails, channel } = await startSmtp({ secure, key, cert });
  const good = { ...channel, ...login, tls, ca };
  const { outbox } = openOutbox([
    good,
    { ...good, id: 'wrong', password: 'no' },
    { ...good, id: 'no-ca', ca: undefined },
  ]);
  expect(await Promise.all(['mail', 'wrong', 'no-ca'].map((id) => outbox.test(id)))).toMatchObject([
    { outcome: 'delivered' },
    { outcome: 'failed', detail: 'The mail server answered 535 to the login.' },
    { outcome: 'failed', detail: "The receiver's certificate is not trusted." },
  ]);
  expect(mails).toMatchObject([{ secure: true, user: 'ops' }]);
});

test('a password is not sent in the clear unless tls is none', async () => {
  const { channel } = await startSmtp(plain);
  const { outbox } = openOutbox([
    { ...channel, ...login },
    { ...channel, ...login, id: 'clear', tls: 'none' },
  ]);
  expect(await outbox.test('mail')).toMatchObject({ outcome: 'failed', detail: expect.stringContaining('STARTTLS') });
  expect(await outbox.test('clear')).toMatchObject({ outcome: 'delivered' });
});

test('a stop cuts off a server that never greets', async () => {
  let connected = false;
  const { channel } = await startSmtp({
    ...plain,
    onConnect: () => {
      connected = true;
    },
  });
  const { outbox } = openOutbox([channel]);
  const sent = outbox.test('mail');
  await expect.poll(() => connected, patiently).toBe(true);
  outbox.stop();
  expect(await sent).toMatchObject({ outcome: 'failed' });
});
