/** More events than this in one turn of the event loop are a backlog. */
export const EVENTS_A_TURN = 4096;
/** So much backlog is worked off in each capture, which keeps a short burst exact. */
export const BACKLOG_ALLOWANCE = 50_000;

/** Under a flood, says which events to count and no more, so that the socket drains and polling goes on. */
export class FloodGate {
  refused = 0;
  private thisTurn = 0;
  private allowance = BACKLOG_ALLOWANCE;

  admits(): boolean {
    if (this.thisTurn++ === 0) {
      setImmediate(() => {
        this.thisTurn = 0;
      });
    }
    if (this.thisTurn <= EVENTS_A_TURN || this.allowance-- > 0) return true;
    this.refused++;
    return false;
  }
}
