import { Badge, Button, Group, Stack, Text, Title } from '@mantine/core';
import { Download } from 'lucide-react';
import { useState } from 'react';
import { Notice } from '@/components/ui/Notice';
import type { KeyDetail } from '@/lib/model/keys';
import { formatBytes } from '@/lib/model/units';
import { CopyText } from './CopyText';
import classes from './values.module.css';

/** Laying out a megabyte of text holds the page up, so the rest waits for a request. */
const FIRST_CHARACTERS = 32 * 1024;

/** Shows the text as the server sent it: parsing it here would round long integers. */
export function ValueText({ value, rawUrl }: { value: KeyDetail['value']; rawUrl: string }) {
  const [unfolded, setUnfolded] = useState(false);
  const folded = !unfolded && value.text.length > FIRST_CHARACTERS;
  return (
    <Stack component="section" aria-label="Value" gap="xs">
      <Group gap="xs">
        <Title order={3}>Value</Title>
        {value.bytes !== null && (
          <Text size="xs" c="dimmed">
            {formatBytes(value.bytes)}
          </Text>
        )}
        {value.layers.length > 0 && (
          <Badge variant="light" size="sm" radius="sm" tt="none">
            {value.layers.join(' → ')}
          </Badge>
        )}
        <Group gap={6} ml="auto">
          <CopyText label={value.truncated ? 'Copy preview' : 'Copy value'} text={value.text} />
          <Button
            component="a"
            href={rawUrl}
            download
            size="compact-xs"
            variant="default"
            leftSection={<Download size={12} aria-hidden />}
          >
            Download
          </Button>
        </Group>
      </Group>
      {value.truncated && <Notice>This is only the start of the value.</Notice>}
      {value.text === '' ? (
        <Text size="sm" c="dimmed">
          The value is empty.
        </Text>
      ) : (
        <pre className={classes.text}>{folded ? value.text.slice(0, FIRST_CHARACTERS) : value.text}</pre>
      )}
      {folded && (
        <Button size="xs" variant="default" onClick={() => setUnfolded(true)}>
          Show more
        </Button>
      )}
    </Stack>
  );
}
