import { Text } from '@mantine/core';
import { useState } from 'react';
import { type NodePlace, useTools } from '@/lib/client/use-tools';
import { ChangeForm, type FormProps } from './ChangeForm';
import { ToolButton } from './ToolButton';

const actionOf = (on: boolean) => `Turn automove ${on ? 'on' : 'off'}`;

/** Offers the opposite of what the node has now. */
export function Automove({ at }: { at: NodePlace }) {
  const on = !useTools(at).data?.automove;
  return (
    <ToolButton at={at} tool="slabMover" label={actionOf(on)} title="Automove">
      {(form) => <Form {...form} offered={on} />}
    </ToolButton>
  );
}

function Form({ offered, ...form }: FormProps & { offered: boolean }) {
  // What is being confirmed must not flip if someone else changes the setting meanwhile.
  const [on] = useState(offered);
  return (
    <ChangeForm {...form} route="automove" action={actionOf(on)} body={{ on }}>
      <Text size="sm">
        {on
          ? 'memcached will gradually move pages from classes with old items to classes that evict young ones. Each move can evict the items on its page.'
          : 'Pages will stay in the classes that have them, so a class can starve when the sizes of items change.'}{' '}
        The change does not outlive a restart: to keep it, start memcached with -o slab_automove={on ? 1 : 0}.
      </Text>
    </ChangeForm>
  );
}
