import { levelEnd } from './words';

/** How an application builds its keys. */
export interface KeyLayout {
  /**
   * Where the level that starts at `from` ends; -1 if there is none. For counts to stay exact it must end just after
   * a separator (see `separatorAt`), and every key that starts with a level must have one.
   */
  levelEnd(source: Uint8Array, from: number, end: number): number;
  /** A readable name for a namespace, in place of its last level. */
  label?(namespace: string, level: string): string | undefined;
}

export const plainLayout: KeyLayout = { levelEnd };
