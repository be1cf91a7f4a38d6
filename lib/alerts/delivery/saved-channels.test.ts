import { expect, test } from 'vitest';
import { ChannelListSettings } from '@/lib/config/channel-settings';
import { masked } from '@/lib/config/masked';
import { dataFolder } from '@/lib/store/testing/stores';
import { SavedChannels } from './saved-channels';

const url = 'https://hooks.example.com/hush';
const hook = { id: 'ops', type: 'webhook', url, secret: 'hush', headers: { authorization: 'hush' } };
const server = { id: 'mail', type: 'email', host: 'a.example.com', username: 'u', from: 'a@b.c', to: ['d@e.f'] };
const mail = { ...server, password: 'hush' };
const pager = { id: 'pager', type: 'pagerduty', routingKey: 'hush' };

const open = (dir = dataFolder(), fixed = []) =>
  new SavedChannels(
    dir,
    () => fixed,
    () => {},
  );

test('secrets are stored, kept by an edit, and never given back', () => {
  const dir = dataFolder();
  const channels = open(dir);
  const replies = [hook, mail, pager].map((draft) => channels.add(draft));
  channels.edit('ops', { id: 'ops', type: 'webhook', minSeverity: 'critical' });
  channels.edit('mail', { ...server, to: ['g@h.i'] });
  expect(open(dir).all()).toMatchObject([{ ...hook, minSeverity: 'critical' }, { password: 'hush' }, pager]);
  const shown = [replies, channels.entries(), masked(ChannelListSettings, [hook, mail, pager])];
  expect(JSON.stringify(shown)).not.toContain('hush');
});

test.each([
  [hook, { id: 'ops', type: 'webhook', url: 'https://other.example.com' }],
  [pager, { id: 'pager', type: 'pagerduty', url: 'https://other.example.com' }],
  [mail, { ...server, host: 'b.example.com' }],
  [mail, { ...server, tls: 'none' }],
])('a stored secret does not follow a changed address (%#)', (before, after) => {
  const channels = open();
  channels.add(before);
  expect(() => channels.edit(before.id, after)).toThrow('The address has changed');
});

test.each([
  [{ ...hook, url: 'ftp://example.com' }, 'url: Write a whole'],
  [{ id: 'ops', type: 'slack' }, 'url: This is required'],
  [{ ...hook, headers: { a: 'b\nc' } }, 'one line'],
  [{ ...mail, to: ['a@b.c\nBcc: d@e.f'] }, 'to: Write one address'],
  [server, 'go together'],
])('a bad channel is refused with the reason (%#)', (draft, reason) => {
  expect(() => open().add(draft)).toThrow(reason);
});

test('a fixed channel cannot be replaced or removed', () => {
  const channels = open(dataFolder(), [hook]);
  expect(() => channels.add(hook)).toThrow('already');
  expect(() => channels.remove('ops')).toThrow('fixed');
});
