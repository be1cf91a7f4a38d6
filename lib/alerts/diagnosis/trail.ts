const MAX_ENTRIES = 24;
const LONGEST_WINDOW_MS = 3_600_000;

/** The last hour in a fixed number of entries, which lie further apart the older they are. */
export class Trail<Entry extends { at: number }> {
  entries: Entry[] = [];

  /** `merge` gives what stands in for two neighbours. */
  constructor(private readonly merge: (earlier: Entry, later: Entry) => Entry) {}

  add(entry: Entry): void {
    const entries = [...this.entries.filter(({ at }) => entry.at - at <= LONGEST_WINDOW_MS), entry];
    this.entries = entries;
    if (entries.length <= MAX_ENTRIES) return;
    const at = (index: number) => (entries[index] as Entry).at;
    const gapForAge = (index: number) => (at(index + 1) - at(index - 1)) / (entry.at - at(index + 1));
    let least = 1;
    for (let index = 2; index < entries.length - 2; index++) if (gapForAge(index) < gapForAge(least)) least = index;
    entries.splice(least, 2, this.merge(entries[least] as Entry, entries[least + 1] as Entry));
  }
}
