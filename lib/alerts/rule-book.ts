import { join } from 'node:path';
import { z } from 'zod';
import { Rule } from '@/lib/config/rule-settings';
import { Fault } from '@/lib/model/fault';
import type { RuleEntry } from '@/lib/model/rule';
import { PrivateFile } from '@/lib/store/private-file';
import { builtInRules } from './built-in-rules';

const FORMAT_VERSION = 1;
const MOST_SAVED = 200;

/** Rules are kept as the settings file would spell them. */
const Content = z.object({ rules: z.array(z.unknown().refine((rule) => Rule.safeParse(rule).success)) });

const spell = (ms?: number) => (ms === undefined ? undefined : `${ms}ms`);
const spelled = (rule: Rule) => ({
  ...rule,
  for: spell(rule.for),
  resolveAfter: spell(rule.resolveAfter),
  repeat: spell(rule.repeat),
});

function entryOf(given: Rule, origin: RuleEntry['origin']): RuleEntry[] {
  const builtIn = builtInRules.find(({ id }) => id === given.id);
  // A built-in rule that is only turned off is still the built-in rule.
  const rule = given.metric ? given : builtIn;
  if (!rule?.metric) return [];
  return [
    {
      id: rule.id,
      origin: origin === 'saved' && !given.metric ? 'built-in' : origin,
      replacesBuiltIn: origin !== 'built-in' && builtIn !== undefined && rule !== builtIn,
      enabled: given.enabled ?? true,
      metric: rule.metric,
      direction: rule.above === undefined ? 'below' : 'above',
      threshold: rule.above ?? rule.below ?? 0,
      forMs: rule.for,
      resolveAfterMs: rule.resolveAfter ?? null,
      repeatMs: rule.repeat ?? null,
      minGetsPerSec: rule.minGetsPerSec ?? null,
      severity: rule.severity,
      clusters: rule.clusters ?? null,
      channels: rule.channels ?? null,
    },
  ];
}

/** Every rule. Of those with one id, the settings file's beats the one saved in the browser, which beats the built-in. */
export class RuleBook {
  private readonly file: PrivateFile<z.infer<typeof Content>>;
  private saved: Rule[];

  constructor(
    dataDir: string,
    private readonly fixed: () => Rule[],
  ) {
    this.file = new PrivateFile(join(dataDir, 'rules.json'), FORMAT_VERSION, Content, { rules: [] });
    this.saved = this.file.content.rules.map((rule) => Rule.parse(rule));
  }

  get problem(): string | null {
    return this.file.problem;
  }

  entries(): RuleEntry[] {
    const all = [
      ...builtInRules.flatMap((rule) => entryOf(rule, 'built-in')),
      ...this.saved.flatMap((rule) => entryOf(rule, 'saved')),
      ...this.fixed().flatMap((rule) => entryOf(rule, 'fixed')),
    ];
    return [...new Map(all.map((entry) => [entry.id, entry])).values()];
  }

  add(rule: Rule): void {
    if (this.entries().some(({ id }) => id === rule.id)) {
      throw new Fault('conflict', `There is already a rule named ${rule.id}. Choose another name.`);
    }
    if (this.saved.length >= MOST_SAVED) throw new Fault('conflict', `At most ${MOST_SAVED} rules can be saved.`);
    this.write([...this.saved, rule]);
  }

  /** Replaces a saved or a built-in rule. */
  replace(id: string, rule: Rule): void {
    if (rule.id !== id) throw new Fault('bad-request', `A rule keeps its id: this one is ${id}.`);
    this.changeable(id);
    this.write([...new Map([...this.saved, rule].map((each) => [each.id, each])).values()]);
  }

  /** A built-in rule that it replaced applies again. */
  remove(id: string): void {
    this.changeable(id);
    if (!this.saved.some((rule) => rule.id === id)) {
      throw new Fault('conflict', `Rule ${id} is built in. It can be turned off, but not removed.`);
    }
    this.write(this.saved.filter((rule) => rule.id !== id));
  }

  private changeable(id: string): RuleEntry {
    const entry = this.entries().find((candidate) => candidate.id === id);
    if (!entry) throw new Fault('not-found', `There is no rule "${id}".`);
    if (entry.origin === 'fixed') throw new Fault('conflict', `Rule ${id} is fixed by the settings. Change it there.`);
    return entry;
  }

  private write(rules: Rule[]): void {
    this.file.write({ rules: rules.map(spelled) });
    this.saved = rules;
  }
}
