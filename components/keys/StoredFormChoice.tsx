import { Anchor, Code, Skeleton, Stack, Text } from '@mantine/core';
import { type ReactNode, useState } from 'react';
import { Notice } from '@/components/ui/Notice';
import { mayLeave } from '@/lib/client/unsaved';
import { useCluster } from '@/lib/client/use-clusters';
import { useStoredForms } from '@/lib/client/use-key';
import { frameworkTitles } from '@/lib/model/key-layout';
import type { StoredFormsQuery } from '@/lib/model/stored-forms';
import { countOf } from '@/lib/model/units';

interface StoredFormChoiceProps {
  query: StoredFormsQuery;
  /** Shown when no form is found either. */
  missing: ReactNode;
  onChoose: () => void;
  children: (id: string) => ReactNode;
}

const wrapping = { overflowWrap: 'anywhere' } as const;

/** For a name that is no key: finds what frameworks stored it as, says so, and opens that key by its id. */
export function StoredFormChoice({ query, missing, onChoose, children }: StoredFormChoiceProps) {
  const { data, error, isPending } = useStoredForms(useCluster().id, query);
  const [chosenId, choose] = useState<string>();
  if (isPending) return <Skeleton height={320} role="status" aria-label="Trying stored forms" />;
  const { found = [], tried = 0, problem = error?.message } = data ?? {};
  const doubt = problem && `A stored form may have been missed. ${problem}`;
  if (found.length === 0) {
    return (
      <>
        {missing}
        <Text size="xs" c="dimmed" ta="center">
          {doubt || (tried > 0 && `Also tried ${countOf(tried, 'form')} in which frameworks store such a name.`)}
        </Text>
      </>
    );
  }
  const chosen = found.length === 1 ? found[0] : found.find(({ id }) => id === chosenId);
  return (
    <Stack gap="md">
      <Notice>
        No key is named <Code style={wrapping}>{query.name}</Code>.{' '}
        {chosen
          ? `This is the form in which ${frameworkTitles[chosen.framework]} would store it.`
          : `It is stored in ${found.length} forms. Choose one.`}{' '}
        {doubt}
        {found.length > 1 &&
          found.map(({ id, name, framework }) => (
            <div key={id}>
              <Anchor
                component="button"
                ff="monospace"
                size="sm"
                ta="left"
                style={wrapping}
                fw={id === chosenId ? 700 : undefined}
                aria-current={id === chosenId}
                onClick={() => {
                  if (!mayLeave()) return;
                  onChoose();
                  choose(id);
                }}
              >
                {name}
              </Anchor>{' '}
              ({frameworkTitles[framework]})
            </div>
          ))}
      </Notice>
      {chosen && children(chosen.id)}
    </Stack>
  );
}
