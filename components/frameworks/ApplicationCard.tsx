import { Anchor, Badge, Group, Text } from '@mantine/core';
import Link from 'next/link';
import { useState } from 'react';
import { useAmounts } from '@/components/keyspace/use-sample';
import { GuardedButton } from '@/components/ui/GuardedButton';
import type { DeletionMatch } from '@/lib/model/deletion';
import { readableOf } from '@/lib/model/drupal-key';
import type { Application } from '@/lib/model/frameworks';
import { frameworkTitles } from '@/lib/model/key-layout';
import type { Amount } from '@/lib/model/namespaces';
import { countOf } from '@/lib/model/units';
import classes from './frameworks.module.css';

const FIRST_GROUPS = 6;

export type Clearing = { match: DeletionMatch } | { prefix: string; group: string };

type Place = Pick<Application, 'prefix' | 'glob'>;

interface ApplicationCardProps {
  application: Application;
  whyNot: string | null;
  /** Another framework's application that lies under this one's prefix. */
  inside: Application | undefined;
  listLink: (place: Place) => string;
  onClear: (clearing: Clearing) => void;
}

/** One site or prefix, with its bins or groups. */
export function ApplicationCard({ application, whyNot, inside, listLink, onClear }: ApplicationCardProps) {
  const { framework, prefix, groups, counters } = application;
  const [all, setAll] = useState(false);
  const amounts = useAmounts();
  const amountOf = ({ keys, bytes }: Amount) =>
    `${amounts.keys(keys)}${bytes === null ? '' : ` · ${amounts.bytes(bytes)}`}`;
  const drupal = framework === 'drupal';
  const site = prefix.replace(/%3A$/, '');
  const name = (application.name ?? (drupal ? readableOf(site) : prefix)) || 'no prefix';
  const shared = inside && `This prefix also starts the keys of ${frameworkTitles[inside.framework]} ${inside.prefix}.`;

  const listing = (text: string, place: Place) => (
    <Anchor component={Link} prefetch={false} href={listLink(place)} size="xs" className={classes.name} title={text}>
      {text}
    </Anchor>
  );
  const clear = (label: string, clearing: Clearing, refusal?: string) => (
    <GuardedButton
      size="compact-xs"
      variant="subtle"
      color="gray"
      aria-label={label}
      whyNot={whyNot ?? refusal ?? null}
      onClick={() => onClear(clearing)}
    >
      Clear…
    </GuardedButton>
  );
  const rows = [
    ...groups.map((group) => (
      <li key={group.name}>
        {listing(group.name, group)}
        <span className={classes.amount}>{amountOf(group)}</span>
        {drupal && clear(`Clear bin ${group.name}`, { match: { prefix: group.prefix } })}
      </li>
    )),
    ...counters.map(({ group, value }) => (
      <li key={group}>
        <span className={classes.name}>{group}</span>
        <span className={classes.amount}>group · counter at {value}</span>
        {clear(`Clear group ${group}`, { prefix, group })}
      </li>
    )),
  ];

  return (
    <section className={classes.card} aria-label={`${frameworkTitles[framework]} ${name}`}>
      <Group gap="xs" wrap="nowrap" mih={24}>
        <Badge variant="light" size="sm" tt="none" flex="none">
          {frameworkTitles[framework]}
        </Badge>
        {prefix || application.glob ? (
          listing(name, application)
        ) : (
          <Text size="xs" c="dimmed">
            {name}
          </Text>
        )}
        <span className={classes.amount}>{amountOf(application)}</span>
        {drupal && clear(`Clear site ${name}`, { match: { drupalSite: site } })}
        {framework === 'cakephp' && clear(`Clear prefix ${name}`, { match: { prefix } }, shared)}
      </Group>
      {rows.length > 0 && <ul className={classes.groups}>{all ? rows : rows.slice(0, FIRST_GROUPS)}</ul>}
      {rows.length > FIRST_GROUPS && (
        <Anchor component="button" size="xs" aria-expanded={all} onClick={() => setAll(!all)}>
          {all ? 'Show fewer' : `Show all ${countOf(rows.length, drupal ? 'bin' : 'group')}`}
        </Anchor>
      )}
    </section>
  );
}
