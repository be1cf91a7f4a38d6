import { Text } from '@mantine/core';
import { GuardedButton } from '@/components/ui/GuardedButton';
import { useTakeCensus } from '@/lib/client/use-census';
import { useOpenClusterId } from '@/lib/client/use-open-cluster';
import { useHasRole } from '@/lib/client/use-session';

export function TakeCensus() {
  const { take, busy, refusal } = useTakeCensus(useOpenClusterId());
  const whyNot = useHasRole('inspector') === false ? 'This needs the inspector role.' : null;
  return (
    <>
      <GuardedButton size="xs" variant="default" whyNot={whyNot} loading={busy} onClick={take}>
        Take a census now
      </GuardedButton>
      {refusal && (
        <Text size="xs" c="var(--critical)" role="alert" maw={320}>
          {refusal}
        </Text>
      )}
    </>
  );
}
