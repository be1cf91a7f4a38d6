import { NativeSelect, TextInput } from '@mantine/core';
import { useDebouncedCallback } from '@mantine/hooks';
import { Search } from 'lucide-react';
import { type ComponentProps, useEffect, useRef, useState } from 'react';
import { fieldOf } from '@/components/ui/time';
import { useClusters } from '@/lib/client/use-clusters';
import { type AuditFilter, MAX_AUDIT_FILTER_CHARS } from '@/lib/model/audit';
import classes from './audit.module.css';
import { actionGroups, outcomeLabels } from './wording';

/** As the URL holds them. */
export type Filters = Partial<Record<keyof AuditFilter, string>>;

const TYPING_PAUSE_MS = 250;
const LAST_MS_OF_MINUTE = 59_999;

const optionsOf = (labels: Record<string, string>) =>
  Object.entries(labels).map(([value, label]) => ({ value, label }));
const actions = Object.entries(actionGroups).map(([group, labels]) => ({ group, items: optionsOf(labels) }));

/** A link may name a cluster that has since been removed, and the list must still show that it filters. */
const withChosen = (known: string[], chosen?: string) => (!chosen || known.includes(chosen) ? [] : [chosen]);

const momentOf = (time = '') => (/^\d{1,13}$/.test(time) ? fieldOf(Number(time)) : '');

type TypedProps = ComponentProps<typeof TextInput> & { value: string; onSettle: (value: string) => void };

/** Reports after a pause in typing, and follows changes that come from elsewhere, such as the Back button. */
function Typed({ value, onSettle, ...props }: TypedProps) {
  const [typed, setTyped] = useState(value);
  const reported = useRef(value);
  const settle = useDebouncedCallback((text: string) => {
    reported.current = text;
    onSettle(text);
  }, TYPING_PAUSE_MS);
  useEffect(() => {
    if (value !== reported.current) setTyped(value);
    reported.current = value;
  }, [value]);
  return (
    <TextInput
      {...props}
      maxLength={MAX_AUDIT_FILTER_CHARS}
      value={typed}
      onChange={({ target }) => {
        setTyped(target.value);
        settle(target.value);
      }}
    />
  );
}

export function AuditFilters({ filters, onChange }: { filters: Filters; onChange: (changes: Filters) => void }) {
  const clusters = useClusters()?.map(({ id }) => id) ?? [];
  const text = (name: keyof Filters) => ({
    value: filters[name] ?? '',
    onSettle: (value: string) => onChange({ [name]: value }),
  });
  const choice = (name: keyof Filters) => ({
    value: filters[name] ?? '',
    onChange: ({ target }: { target: HTMLSelectElement }) => onChange({ [name]: target.value }),
  });
  const moment = (name: 'from' | 'to', offsetMs: number) => ({
    type: 'datetime-local',
    className: classes.moment,
    max: '2199-12-31T23:59',
    value: momentOf(filters[name]),
    onSettle: (value: string) => {
      const time = new Date(value).getTime();
      // A year that is still being typed lies before 1970.
      if (!(time < 0)) onChange({ [name]: time >= 0 ? String(time + offsetMs) : '' });
    },
  });
  const any = { value: '', label: 'Any' };
  return (
    <search className={classes.filters}>
      <Typed
        label="Text"
        placeholder="Key, address or detail"
        leftSection={<Search size={14} />}
        className={classes.wide}
        {...text('text')}
      />
      <Typed label="From" {...moment('from', 0)} />
      <Typed label="To" {...moment('to', LAST_MS_OF_MINUTE)} />
      <Typed label="Who" placeholder="Exact name" {...text('actor')} />
      <NativeSelect label="Action" data={[any, ...actions]} {...choice('action')} />
      <NativeSelect
        label="Cluster"
        data={[any, ...clusters, ...withChosen(clusters, filters.cluster)]}
        {...choice('cluster')}
      />
      <NativeSelect label="Outcome" data={[any, ...optionsOf(outcomeLabels)]} {...choice('outcome')} />
    </search>
  );
}
