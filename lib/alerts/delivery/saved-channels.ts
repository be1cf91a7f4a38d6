import { join } from 'node:path';
import { z } from 'zod';
import { ChannelSettings } from '@/lib/config/channel-settings';
import { type ChannelDraft, ChannelEntry, ChannelSecret } from '@/lib/model/channel';
import { Fault } from '@/lib/model/fault';
import { PrivateFile } from '@/lib/store/private-file';

const FORMAT_VERSION = 1;
const MOST_CHANNELS = 100;
const Content = z.object({ channels: z.array(ChannelSettings) });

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
  private readonly file: PrivateFile<z.infer<typeof Content>>;

  constructor(
    dataDir: string,
    private readonly fixed: () => ChannelSettings[],
    private readonly onChange: () => void,
  ) {
    this.file = new PrivateFile(join(dataDir, 'channels.json'), FORMAT_VERSION, Content, { channels: [] });
  }

  get problem(): string | null {
    return this.file.problem;
  }

  private isFixed = (id: string) => this.fixed().some((channel) => channel.id === id);

  /** Where to send. A fixed channel beats a saved one with its id. */
  all(): ChannelSettings[] {
    return [...this.fixed(), ...this.file.content.channels.filter(({ id }) => !this.isFixed(id))];
  }

  entries(): ChannelEntry[] {
    return [
      ...this.fixed().map((channel) => entryOf(channel, 'fixed')),
      ...this.file.content.channels.map((channel) => entryOf(channel, this.isFixed(channel.id) ? 'shadowed' : 'saved')),
    ];
  }

  private existing(id: string): ChannelSettings {
    const stored = this.file.content.channels.find((channel) => channel.id === id);
    if (stored) return stored;
    if (this.isFixed(id)) throw new Fault('conflict', `Channel ${id} is fixed by the settings. Change it there.`);
    throw new Fault('not-found', `There is no saved channel "${id}".`);
  }

  add(draft: ChannelDraft): ChannelEntry {
    const channel = settingsOf(draft);
    const { channels } = this.file.content;
    if (this.all().some(({ id }) => id === channel.id)) {
      throw new Fault('conflict', `There is already a channel named ${channel.id}. Choose another name.`);
    }
    if (channels.length >= MOST_CHANNELS)
      throw new Fault('too-many', `At most ${MOST_CHANNELS} channels can be saved.`);
    this.write([...channels, channel]);
    return entryOf(channel, 'saved');
  }

  edit(id: string, draft: ChannelDraft): ChannelEntry {
    const old = this.existing(id);
    if (draft.id !== id) throw new Fault('bad-request', 'A channel keeps its name, because rules refer to it.');
    const channel = settingsOf(draft, old);
    this.write(this.file.content.channels.map((other) => (other === old ? channel : other)));
    return entryOf(channel, this.isFixed(id) ? 'shadowed' : 'saved');
  }

  remove(id: string): void {
    const gone = this.existing(id);
    this.write(this.file.content.channels.filter((channel) => channel !== gone));
  }

  private write(channels: ChannelSettings[]): void {
    this.file.write({ channels });
    this.onChange();
  }
}
