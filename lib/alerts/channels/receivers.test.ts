import { createHmac } from 'node:crypto';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { alertOn, fired, openOutbox, openReceiver, patiently, resolved } from '../delivery/testing/outboxes';
import { discordBody } from './discord';
import { slackBody } from './slack';
import { clip, escapeMarkup } from './wording';

const messageOf = (alerts) => ({ deliveryId: 'd', kind: 'fired', alerts, was: null, baseUrl: 'https://example.com' });

async function open(type, more = {}) {
  const receiver = await openReceiver();
  const { tell, outbox } = openOutbox([{ id: 'ops', type, url: receiver.url, ...more }]);
  return { receiver, outbox, tell, drained: () => expect.poll(() => outbox.waiting('ops'), patiently).toBe(0) };
}

test('a webhook gets the alert, signed, with its headers', async () => {
  const { receiver, tell, drained } = await open('webhook', { secret: 'hush', headers: { 'X-Team': 'cache' } });
  const notice = fired('é');
  tell(notice);
  await drained();
  const [{ text, headers }] = receiver.requests;
  expect(JSON.parse(text)).toEqual({ ...notice.alert, event: 'fired', deliveryId: headers['x-cachescope-delivery'] });
  expect(headers).toMatchObject({
    'x-team': 'cache',
    'content-length': String(Buffer.byteLength(text)),
    'x-cachescope-signature': `sha256=${createHmac('sha256', 'hush').update(text).digest('hex')}`,
  });
});

test('Slack gets the victims, the advice and a link, and its refusal is named', async () => {
  const { receiver, tell, drained, outbox } = await open('slack');
  receiver.usual = { status: 410, body: 'channel_is_archived' };
  tell(fired('a'));
  await drained();
  expect(receiver.bodies()[0].blocks.map(({ text }) => text.text)).toEqual([
    'Warning: evictions on web / a:11211',
    'web / a:11211 evicts 1,200 items/s. Victims: render: 94%. Add memory.',
    '<https://ops.example.com/cache/alerts/alert-a|Open in Cachescope>',
  ]);
  expect(outbox.deliveries()).toMatchObject([{ outcome: 'failed', detail: 'Slack answered 410 channel_is_archived.' }]);
});

test.for([
  ['no_active_hooks', 'Slack answered 404 no_active_hooks.'],
  ['some_secret', 'The receiver answered 404 Not Found.'],
])("of Slack's answer %s, only a documented word is shown", async ([body, detail]) => {
  const { receiver, outbox } = await open('slack');
  receiver.usual = { status: 404, body };
  expect(await outbox.test('ops')).toMatchObject({ outcome: 'failed', detail });
});

test.for([401, 404])("Discord's retry_after is obeyed, and after a %i it is left alone", async (status) => {
  const { receiver, tell, drained } = await open('discord');
  receiver.next = [{ status: 429, body: '{"retry_after": 0.8}' }, { status }];
  tell(fired('a'), resolved('a'));
  await drained();
  expect(receiver.requests.map(({ path }) => path)).toEqual(Array(2).fill('/hook/url-token?wait=true'));
  expect(receiver.requests[1].at - receiver.requests[0].at).toBeGreaterThan(750);
});

test('PagerDuty gets one incident from trigger to resolve, and a test closes its own', async () => {
  const { receiver, tell, drained, outbox } = await open('pagerduty', { routingKey: 'key' });
  tell(fired('a', { summary: 'x'.repeat(2000) }), { kind: 'acknowledged', alert: alertOn('a') }, resolved('a'));
  await drained();
  const incident = { routing_key: 'key', dedup_key: 'cachescope-alert-a' };
  expect(receiver.bodies()).toMatchObject(
    ['trigger', 'acknowledge', 'resolve'].map((event_action) => ({ ...incident, event_action })),
  );
  expect(receiver.bodies()[0].payload.summary).toHaveLength(1024);
  await outbox.test('ops');
  const [opened, closed] = receiver.bodies().slice(3);
  expect(closed).toMatchObject({ event_action: 'resolve', dedup_key: opened.dedup_key });
});

test('a namespace stays text in chat', () => {
  const victims = [{ namespace: '<!here>@everyone\n[a](b)*', share: 1 }];
  const message = messageOf([alertOn('a', { diagnosis: { cause: 'capacity', advice: '', victims } })]);
  expect(slackBody(message).blocks[1].text).toMatchObject({
    type: 'plain_text',
    text: expect.stringContaining('&lt;!here&gt;@everyone [a](b)*'),
  });
  expect(discordBody(message).embeds[0].description).toContain(String.raw`\<!here\>\@everyone \[a\]\(b\)\*`);
  expect(discordBody(message).allowed_mentions).toEqual({ parse: [] });
});

test('a large group fits the limits and counts what it leaves out', () => {
  const message = messageOf(Array.from({ length: 500 }, (_, n) => alertOn(`n${n}`, { summary: '<'.repeat(5000) })));
  const { blocks } = slackBody(message);
  expect(blocks.length).toBeLessThanOrEqual(50);
  expect(Math.max(...blocks.map(({ text }) => text.text.length))).toBeLessThanOrEqual(3000);
  const [{ description }] = discordBody(message).embeds;
  expect(description.length).toBeLessThanOrEqual(4096);
  expect(description).toContain('And 495 more');
});

test('clipping splits no character and no escape', () => {
  const text = fc.string({ unit: fc.constantFrom('a', '<', '&', '😀'), size: 'medium' });
  fc.assert(
    fc.property(text, fc.integer({ min: 1, max: 80 }), (plain, most) => {
      const cut = clip(plain, most, escapeMarkup);
      expect(cut.length).toBeLessThanOrEqual(most);
      expect(cut).toMatch(/^(a|&lt;|&amp;|😀)*…?$/u);
    }),
    { seed: 1 },
  );
});
