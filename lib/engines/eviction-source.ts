import type { EvictionEvents } from '@/lib/model/diagnosis';

/** None of these may block or throw. */
export interface VictimListener {
  /** The server has agreed to name its victims. */
  opened(): void;
  /** Asked for each victim, so that under a flood most are passed over before they are parsed. */
  wants(): boolean;
  victim(key: Buffer): void;
}

/** The part of `CacheNode` that tells which keys are evicted. */
export interface EvictionSource {
  /**
   * Listens on a connection of its own, which it always drains. Rejects when that ends, with `cancelled` on abort.
   * Resolves only if the server's events are off, which `enableEvictionEvents` changes.
   */
  watchEvictions(listener: VictimListener, signal: AbortSignal): Promise<'switched-off'>;
  /** Changes a setting of the server, and keeps the events that were already on. */
  enableEvictionEvents(): Promise<EvictionEvents>;
}
