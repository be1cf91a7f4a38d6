import type { Alert } from '@/lib/model/alert';

/** Something about an alert that its receivers should hear. */
export interface Notice {
  /** `escalated`: its severity rose. `repeated`: it is still firing, and nobody has acknowledged it. */
  kind: 'fired' | 'escalated' | 'repeated' | 'acknowledged' | 'resolved';
  alert: Alert;
}

/** Takes notices on for delivery. */
export interface Announcer {
  /**
   * Stores the notices in one transaction with `saveState`, which writes the alerts' new state, and then sends them.
   * Never throws: if the disk fails, they are still sent from memory.
   */
  announce(notices: Notice[], saveState: () => void): void;
}
