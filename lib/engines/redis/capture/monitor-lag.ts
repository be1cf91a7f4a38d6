/** A lag under this is jitter. */
const BEHIND_MS = 50;
/** After a pause of Cachescope's own the lag shrinks again. One that has grown for this long is the link's. */
const LOSING_MS = 150;
/** Lines that came in one burst say nothing of a rate. */
const LEAST_SPAN_MS = 30;
/** About so much is on the wire or in the sockets' buffers, where it costs the server nothing. */
const IN_TRANSIT_BYTES = 512 * 1024;

/**
 * How far a monitor is behind, by the time on its lines. The server sees a backlog only once the sockets' buffers are
 * full, and with little headroom that is too late.
 */
export class MonitorLag {
  ms = 0;
  /** An estimate, and 0 unless the monitor is losing ground. */
  backlogBytes = 0;
  /** The two clocks differ, so lag is measured from the least difference seen. */
  private leastDelay = Infinity;
  private behind: { since: number; lineTime: number; lagMs: number; bytes: number } | null = null;

  /** `lineTime` is the server's clock at the latest line. */
  note(bytes: number, lineTime: number, now = performance.now()): void {
    this.leastDelay = Math.min(this.leastDelay, now - lineTime);
    this.ms = now - lineTime - this.leastDelay;
    this.backlogBytes = 0;
    if (this.ms < BEHIND_MS) {
      this.behind = null;
      return;
    }
    this.behind ??= { since: now, lineTime, lagMs: this.ms, bytes: 0 };
    const { behind } = this;
    behind.bytes += bytes;
    if (now - behind.since < LOSING_MS || this.ms <= behind.lagMs || lineTime === behind.lineTime) return;
    const bytesPerMs = behind.bytes / Math.max(LEAST_SPAN_MS, lineTime - behind.lineTime);
    this.backlogBytes = Math.max(0, this.ms * bytesPerMs - IN_TRANSIT_BYTES);
  }
}
