import { Modal } from '@mantine/core';
import { useDisclosure } from '@mantine/hooks';
import { Plus } from 'lucide-react';
import { GuardedButton } from '@/components/ui/GuardedButton';
import { mayLeave } from '@/lib/client/unsaved';
import { useCluster } from '@/lib/client/use-clusters';
import { useWhyNotChange } from '@/lib/client/use-session';
import { NewKeyForm } from './NewKeyForm';
import classes from './values.module.css';

export function NewKeyButton({ db }: { db: number | undefined }) {
  const whyNot = useWhyNotChange(useCluster());
  const [opened, { open, close }] = useDisclosure();
  return (
    <>
      <GuardedButton
        size="xs"
        variant="default"
        leftSection={<Plus size={14} aria-hidden />}
        whyNot={whyNot}
        onClick={open}
      >
        New key…
      </GuardedButton>
      <Modal
        opened={opened}
        onClose={() => mayLeave() && close()}
        size="lg"
        classNames={{ body: classes.bare }}
        title={<>New key{db !== undefined && ` in database ${db}`}</>}
        closeOnClickOutside={false}
        closeButtonProps={{ 'aria-label': 'Close' }}
      >
        <NewKeyForm db={db} onClose={close} />
      </Modal>
    </>
  );
}
