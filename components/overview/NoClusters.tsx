import { Code, Stack, Text } from '@mantine/core';
import { Section } from '@/components/ui/Section';

export function NoClusters() {
  return (
    <Section title="No servers are being watched yet">
      <Stack gap="xs" maw={720}>
        <Text size="sm">
          Name them when you start Cachescope. Each URL is one cluster, and commas separate its nodes:
        </Text>
        <Code block>npm start -- memcached://cache1:11211,cache2:11211#web redis://localhost:6379</Code>
        <Text size="sm">Or look around first, on real local servers under a made-up workload:</Text>
        <Code block>npm start -- demo</Code>
      </Stack>
    </Section>
  );
}
