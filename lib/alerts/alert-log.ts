import { type Alert, severityRank } from '@/lib/model/alert';
import { Fault, isFault } from '@/lib/model/fault';
import type { AlertRecord, AlertStore } from './alert-store';
import type { Announcer, Notice } from './notice';

const LISTED_RESOLVED = 200;
/** Figures and diagnoses change at every poll, and are written this often. Changes of state are written at once. */
const SAVE_EVERY_MS = 60_000;

/** What an alert is about. Ids hold no spaces. */
export const subjectOf = ({ rule, metric, cluster, node }: Pick<Alert, 'rule' | 'metric' | 'cluster' | 'node'>) =>
  `${rule} ${metric} ${cluster} ${node}`;

/** The store reports its own trouble, and alerts go on without it. */
function orNone<Item>(read: () => Item[]): Item[] {
  try {
    return read();
  } catch (error) {
    if (isFault(error, 'storage')) return [];
    throw error;
  }
}

/** The alerts, and what their receivers have been told. Memory is the working copy, so a failing disk stops nothing. */
export class AlertLog {
  readonly firing = new Map<string, AlertRecord>();
  private resolved: Alert[];
  /** By subject, the alert that holds its silence. The next alert on that subject takes the silence over. */
  private readonly silenced: Map<string, Alert>;
  private readonly unsaved = new Map<string, AlertRecord>();
  private changed = new Map<string, AlertRecord>();
  private notices: Notice[] = [];
  private savedAt = 0;

  constructor(
    private readonly store: AlertStore,
    private readonly announcer: Announcer,
    private readonly onChange: (alert: Alert) => void,
  ) {
    for (const record of orNone(() => store.firing())) this.firing.set(subjectOf(record.alert), record);
    this.resolved = orNone(() => store.resolved(LISTED_RESOLVED));
    this.silenced = new Map(orNone(() => store.silenced(Date.now())).map((alert) => [subjectOf(alert), alert]));
  }

  latestResolved(): Alert[] {
    return this.resolved;
  }

  get(id: string): Alert {
    const alert =
      [...this.firing.values()].find((record) => record.alert.id === id)?.alert ??
      this.unsaved.get(id)?.alert ??
      this.resolved.find((candidate) => candidate.id === id) ??
      this.store.find(id);
    if (!alert) throw new Fault('not-found', 'There is no such alert. Old ones are removed.');
    return alert;
  }

  /** Starts an alert, or updates it. A change that is not `notable` waits for the next regular save. */
  put(alert: Alert, notable: boolean): void {
    const subject = subjectOf(alert);
    const before = this.firing.get(subject);
    const record = { alert, told: before?.alert.id === alert.id ? before.told : null };
    if (alert.state === 'firing') this.firing.set(subject, record);
    else if (before?.alert.id === alert.id) {
      this.firing.delete(subject);
      this.resolved = [alert, ...this.resolved.slice(0, LISTED_RESOLVED - 1)];
      if (record.told) this.notices.push({ kind: 'resolved', alert });
    } else this.resolved = this.resolved.map((old) => (old.id === alert.id ? alert : old));
    if (alert.silencedUntil !== null) this.silenced.set(subject, alert);
    else if (this.silenced.get(subject)?.id === alert.id) this.silenced.delete(subject);
    this.unsaved.set(alert.id, record);
    if (notable || this.changed.has(alert.id)) this.changed.set(alert.id, record);
  }

  /** Takes a subject's silence from the resolved alert that holds it, and says when it ends. */
  takeSilence(subject: string, time: number): number | null {
    const holder = this.silenced.get(subject);
    this.silenced.delete(subject);
    if (!holder?.silencedUntil || holder.silencedUntil <= time) return null;
    this.put({ ...holder, silencedUntil: null }, true);
    return holder.silencedUntil;
  }

  /** Queues a notice of a firing alert. */
  tell(kind: Notice['kind'], record: AlertRecord, time: number): void {
    record.told = { severity: record.alert.severity, at: time };
    this.notices.push({ kind, alert: record.alert });
    this.unsaved.set(record.alert.id, record);
    this.changed.set(record.alert.id, record);
  }

  /** Queues whatever the receivers of a firing alert are due. */
  catchUp(subject: string, time: number, repeatMs: number | null): void {
    const held = this.firing.get(subject)?.alert;
    if (!held || (held.silencedUntil ?? 0) > time) return;
    const silenceEnded = held.silencedUntil !== null;
    if (silenceEnded) this.put({ ...held, silencedUntil: null }, true);
    const record = this.firing.get(subject);
    if (!record) return;
    const { alert, told } = record;
    if (!told) this.tell('fired', record, time);
    else if (severityRank(alert.severity) > severityRank(told.severity)) this.tell('escalated', record, time);
    else if (alert.acknowledged) {
      if (alert.acknowledged.at > told.at) this.tell('acknowledged', record, Math.max(time, alert.acknowledged.at));
    } else if (silenceEnded || time - told.at >= (repeatMs ?? Infinity)) this.tell('repeated', record, time);
  }

  /** Ends a round: its changes are stored with their notices, in one transaction. */
  commit(time: number): void {
    const { notices, changed } = this;
    this.notices = [];
    this.changed = new Map();
    if (notices.length) this.announcer.announce(notices, () => this.store.put(changed.values()));
    if ((changed.size && !notices.length) || Math.abs(time - this.savedAt) >= SAVE_EVERY_MS) this.save(time);
    for (const { alert } of changed.values()) this.onChange(alert);
  }

  save(time: number): void {
    this.savedAt = time;
    if (this.store.save(this.unsaved.values(), time)) this.unsaved.clear();
    // While the disk fails, only what is still listed is kept for it.
    const listed = new Set(this.resolved.map(({ id }) => id));
    for (const [id, { alert }] of this.unsaved)
      if (alert.state === 'resolved' && !listed.has(id)) this.unsaved.delete(id);
  }
}
