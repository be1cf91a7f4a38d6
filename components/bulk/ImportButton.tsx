import { useDisclosure, useFocusReturn } from '@mantine/hooks';
import { Upload } from 'lucide-react';
import { GuardedButton } from '@/components/ui/GuardedButton';
import { useCluster } from '@/lib/client/use-clusters';
import { useWhyNotChange } from '@/lib/client/use-session';
import { ImportDialog } from './ImportDialog';

interface ImportButtonProps {
  db: number | undefined;
  /** Called as the dialog closes, if keys were written: a kept scan does not list them. */
  onImported?: () => void;
}

export function ImportButton({ db, onImported }: ImportButtonProps) {
  const whyNot = useWhyNotChange(useCluster());
  const [opened, { open, close }] = useDisclosure();
  useFocusReturn({ opened });
  return (
    <>
      <GuardedButton
        size="xs"
        variant="default"
        leftSection={<Upload size={14} aria-hidden />}
        whyNot={whyNot}
        onClick={open}
      >
        Import…
      </GuardedButton>
      {opened && (
        <ImportDialog
          db={db}
          onClose={(written) => {
            close();
            if (written > 0) onImported?.();
          }}
        />
      )}
    </>
  );
}
