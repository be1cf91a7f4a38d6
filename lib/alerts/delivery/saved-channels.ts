import { join } from 'node:path';
import { ChannelSettings } from '@/lib/config/channel-settings';
import { type ChannelDraft, ChannelEntry, ChannelSecret } from '@/lib/model/channel';
import { Fault } from '@/lib/model/fault';
import { SavedList } from '@/lib/store/saved-list';

const FORMAT_VERSION = 1;
const MOST_CHANNELS = 100;

const isEmpty = (value: unknown) =>
  value === undefined || value === '' || (typeof value === 'object' && Object.keys(value ?? {}).length === 0);

/** Everything that decides who gets to see a channel's secrets. */
const addressOf = ({ url, host, port, tls, ca }: ChannelDraft) => JSON.stringify([url, host, port, tls, ca]);

function entryOf(channel: ChannelSettings, origin: ChannelEntry['origin']): ChannelEntry {
  const destination = channel.type === 'email' ? channel.to.join(', ') : new URL(channel.url).host;
  const secrets = ChannelSecret.options.filter((name) => name in channel);
  // Parsing leaves out the secrets, for which an entry has no fields.
  return ChannelEntry.parse({ ...channel, origin, destination, secrets });
}

function settingsOf(draft: ChannelDraft, stored?: ChannelDraft): ChannelSettings {
  const old = stored?.type === draft.type ? stored : undefined;
  const kept = ChannelSecret.options.filter((name) => draft[name] === undefined && old?.[name] !== undefined);
  const fields = [...Object.entries(draft), ...kept.map((name) => [name, old?.[name]] as const)];
  const given = Object.fromEntries(fields.filter(([, value]) => !isEmpty(value)));
  const { data, error } = ChannelSettings.safeParse(given, {
    error: ({ input }) => (input === undefined ? 'This is required' : undefined),
  });
  if (error) {
    const issues = error.issues.map(({ path: [field], message }) => (field ? `${String(field)}: ${message}` : message));
    throw new Fault('bad-request', `${issues.join('. ')}.`);
  }
  const exposed = kept.filter((name) => name !== 'url');
  if (old && exposed.length > 0 && addressOf(old) !== addressOf(data)) {
    throw new Fault('bad-request', `The address has changed, so enter the ${exposed.join(' and ')} again.`);
  }
  return data;
}

/** The channels that were added in the browser, beside the fixed ones from the settings. */
export class SavedChannels {
  private readonly saved: SavedList<ChannelSettings>;

  constructor(
    dataDir: string,
    private readonly fixed: () => ChannelSettings[],
    onChange: () => void,
  ) {
    const path = join(dataDir, 'channels.json');
    this.saved = new SavedList({
      noun: 'channel',
      path,
      version: FORMAT_VERSION,
      item: ChannelSettings,
      fixed,
      onChange,
    });
  }

  get problem(): string | null {
    return this.saved.problem;
  }

  /** Where to send. */
  all(): ChannelSettings[] {
    return [...this.fixed(), ...this.saved.inUse()];
  }

  entries(): ChannelEntry[] {
    return [
      ...this.fixed().map((channel) => entryOf(channel, 'fixed')),
      ...this.saved.items.map((channel) => entryOf(channel, this.saved.originOf(channel.id))),
    ];
  }

  add(draft: ChannelDraft): ChannelEntry {
    const channel = settingsOf(draft);
    this.saved.requireFree(channel.id);
    if (this.saved.items.length >= MOST_CHANNELS) {
      throw new Fault('too-many', `At most ${MOST_CHANNELS} channels can be saved.`);
    }
    this.saved.add(channel);
    return entryOf(channel, 'saved');
  }

  edit(id: string, draft: ChannelDraft): ChannelEntry {
    const old = this.saved.existing(id);
    if (draft.id !== id) throw new Fault('bad-request', 'A channel keeps its name, because rules refer to it.');
    const channel = settingsOf(draft, old);
    this.saved.replace(id, channel);
    return entryOf(channel, this.saved.originOf(id));
  }

  remove(id: string): void {
    this.saved.remove(id);
  }
}
