export type Pause = () => Promise<void>;

const SLICE_ROWS = 16_384;

/** Runs `work` over `[0, count)` a slice at a time. Hot loops go in `work`, where no `await` slows them. */
export async function inSlices(count: number, pause: Pause, work: (from: number, to: number) => void): Promise<void> {
  for (let from = 0; from < count; from += SLICE_ROWS) {
    work(from, Math.min(count, from + SLICE_ROWS));
    await pause();
  }
}
