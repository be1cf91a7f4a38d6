import { Code, Stack, Text, Title } from '@mantine/core';
import { ClusterForm } from '@/components/settings/ClusterForm';
import { Notice } from '@/components/ui/Notice';
import { Section } from '@/components/ui/Section';
import { useWhyNotAdminister } from '@/lib/client/use-session';

/** The first run. Once a cluster is saved, the next sample replaces this with the fleet. */
export function Welcome() {
  const whyNot = useWhyNotAdminister();
  return (
    <Stack maw={640} mx="auto" mt="xl" w="100%">
      <div>
        <Title order={1}>Welcome to Cachescope</Title>
        <Text c="dimmed" mt={4}>
          Point it at memcached or Redis to see hit ratios, evictions and keys. It only reads until you tell it to
          change something.
        </Text>
      </div>
      <Section title="Add your first cluster">
        {whyNot ? <Notice>{whyNot} Clusters can also be named in the settings file.</Notice> : <ClusterForm />}
      </Section>
      <Text size="sm" c="dimmed">
        No cache at hand? <Code>cachescope demo</Code> starts real local servers under a made-up workload.
      </Text>
    </Stack>
  );
}
