import { Code, Modal, Text } from '@mantine/core';
import { useMutation } from '@tanstack/react-query';
import { useState } from 'react';
import { Confirmation } from '@/components/ui/Confirmation';
import { GuardedButton } from '@/components/ui/GuardedButton';
import { Notice } from '@/components/ui/Notice';
import { api } from '@/lib/client/api';
import { useClusters } from '@/lib/client/use-clusters';
import { useWhyNotChange } from '@/lib/client/use-session';
import { EvictionEvents } from '@/lib/model/diagnosis';

export function EnableEvents({ cluster, node }: { cluster: string; node: string }) {
  const [asking, setAsking] = useState(false);
  const readOnly = useClusters()?.find(({ id }) => id === cluster)?.readOnly ?? false;
  const whyNot = useWhyNotChange({ readOnly });
  const enable = useMutation({
    mutationFn: (confirm: string) =>
      api(`/clusters/${cluster}/nodes/${node}/eviction-events`, EvictionEvents, { method: 'POST', body: { confirm } }),
  });
  if (enable.isSuccess)
    return <Notice tone="good">Eviction events are on. Keys evicted from now on are sampled.</Notice>;
  return (
    <>
      <GuardedButton size="xs" variant="default" whyNot={whyNot} onClick={() => setAsking(true)}>
        Turn on eviction events…
      </GuardedButton>
      <Modal opened={asking} onClose={() => setAsking(false)} title="Turn on eviction events">
        <Confirmation
          phrase={cluster}
          action="Turn on events"
          request={enable}
          onConfirm={enable.mutate}
          onCancel={() => setAsking(false)}
        >
          <Text size="sm">
            This adds <Code>Ee</Code> to <Code>notify-keyspace-events</Code> on this node and keeps the flags that are
            set. Redis then publishes the name of each key it evicts to any client that subscribes, which costs it some
            CPU. The change lasts until Redis restarts, and goes in the audit log.
          </Text>
        </Confirmation>
      </Modal>
    </>
  );
}
