/** The time that a reply may take. */
export class Deadline {
  private readonly timer: NodeJS.Timeout;
  private expiring: NodeJS.Immediate | undefined;

  constructor(ms: number, expire: () => void) {
    // After a stall of our own, timers run before sockets are read: let a reply that came in time be seen first.
    this.timer = setTimeout(() => {
      this.expiring = setImmediate(expire);
    }, ms);
  }

  /** Starts it again, as progress does. */
  refresh(): void {
    clearImmediate(this.expiring);
    this.timer.refresh();
  }

  clear(): void {
    clearImmediate(this.expiring);
    clearTimeout(this.timer);
  }
}
