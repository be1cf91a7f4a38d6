import { Button, Text } from '@mantine/core';
import { useDisclosure, useFocusReturn } from '@mantine/hooks';
import { Trash2 } from 'lucide-react';
import { useSample } from '@/components/keyspace/use-sample';
import { GuardedButton } from '@/components/ui/GuardedButton';
import { useCluster } from '@/lib/client/use-clusters';
import { useWhyNotChange } from '@/lib/client/use-session';
import { MAX_SELECTION } from '@/lib/model/deletion';
import type { MarkerClues } from '@/lib/model/markers';
import { formatCount } from '@/lib/model/units';
import { DeleteKeysDialog } from './DeleteKeysDialog';
import type { Selection } from './use-selection';

interface SelectionActionsProps {
  selection: Selection;
  db: number | undefined;
  clues: MarkerClues;
}

export function SelectionActions({ selection, db, clues }: SelectionActionsProps) {
  const whyNot = useWhyNotChange(useCluster());
  const sample = useSample();
  const [opened, { open, close }] = useDisclosure();
  useFocusReturn({ opened });
  if (selection.size === 0) return null;
  return (
    <>
      <Text size="sm" c="dimmed">
        {formatCount(selection.size)} selected{sample && ' from the sample'}
        {selection.size === MAX_SELECTION && ', the most at one time'}
      </Text>
      <GuardedButton
        size="compact-xs"
        variant="default"
        leftSection={<Trash2 size={12} aria-hidden />}
        whyNot={whyNot}
        onClick={open}
      >
        Delete selected…
      </GuardedButton>
      <Button size="compact-xs" variant="subtle" onClick={selection.clear}>
        Clear selection
      </Button>
      {opened && (
        <DeleteKeysDialog
          keys={selection.list()}
          db={db}
          clues={clues}
          onClose={(deleted) => {
            selection.set(deleted, false);
            close();
          }}
        />
      )}
    </>
  );
}
