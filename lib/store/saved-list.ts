import { z } from 'zod';
import { Fault } from '@/lib/model/fault';
import { PrivateFile } from './private-file';

interface SavedListSpec<Item> {
  /** What an item is called in a message. The file holds them under its plural. */
  noun: 'cluster' | 'channel';
  path: string;
  version: number;
  item: z.ZodType<Item>;
  /** Those that the settings give. */
  fixed(): { id: string }[];
  onChange(): void;
}

/** What was added in the browser, beside what the settings fix. A fixed item beats a saved one with its id. */
export class SavedList<Item extends { id: string }> {
  private readonly file: PrivateFile<Record<string, Item[]>>;
  private readonly field: string;

  constructor(private readonly spec: SavedListSpec<Item>) {
    this.field = `${spec.noun}s`;
    const content = z.object({ [this.field]: z.array(spec.item) });
    this.file = new PrivateFile<Record<string, Item[]>>(spec.path, spec.version, content, {});
  }

  get problem(): string | null {
    return this.file.problem;
  }

  get items(): Item[] {
    return this.file.content[this.field] ?? [];
  }

  /** Those that no fixed item shadows. */
  inUse(): Item[] {
    return this.items.filter(({ id }) => !this.isFixed(id));
  }

  originOf(id: string): 'saved' | 'shadowed' {
    return this.isFixed(id) ? 'shadowed' : 'saved';
  }

  existing(id: string): Item {
    const { noun } = this.spec;
    const stored = this.items.find((item) => item.id === id);
    if (stored) return stored;
    if (!this.isFixed(id)) throw new Fault('not-found', `There is no saved ${noun} "${id}".`);
    const named = `${noun.charAt(0).toUpperCase()}${noun.slice(1)} ${id}`;
    throw new Fault('conflict', `${named} is fixed by the settings. Change it there.`);
  }

  requireFree(id: string): void {
    if (!this.isFixed(id) && !this.items.some((item) => item.id === id)) return;
    throw new Fault('conflict', `There is already a ${this.spec.noun} named ${id}. Choose another name.`);
  }

  add(item: Item): void {
    this.write([...this.items, item]);
  }

  replace(id: string, item: Item): void {
    this.write(this.items.map((old) => (old.id === id ? item : old)));
  }

  remove(id: string): void {
    const gone = this.existing(id);
    this.write(this.items.filter((item) => item !== gone));
  }

  private isFixed(id: string): boolean {
    return this.spec.fixed().some((item) => item.id === id);
  }

  private write(items: Item[]): void {
    this.file.write({ [this.field]: items });
    this.spec.onChange();
  }
}
