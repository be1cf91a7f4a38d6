import { Text } from '@mantine/core';
import { createSpotlight, Spotlight, useSpotlight } from '@mantine/spotlight';
import { Search } from 'lucide-react';
import { useRouter } from 'next/navigation';
import { useEffect } from 'react';
import { mayLeave } from '@/lib/client/unsaved';
import { useClusters } from '@/lib/client/use-clusters';
import { useEveryNode } from '@/lib/client/use-every-node';
import { useOpenClusterId } from '@/lib/client/use-open-cluster';
import { useSession } from '@/lib/client/use-session';
import { includesRole } from '@/lib/model/access';
import { type Destination, destinationsFor } from './destinations';
import classes from './palette.module.css';

const [store, actions] = createSpotlight();
export const openPalette = actions.open;

const LIST_ID = 'destinations';

export function Palette() {
  return (
    <Spotlight.Root
      store={store}
      title="Jump to"
      classNames={{ header: classes.header, content: classes.content, actionsList: classes.list }}
      tagsToIgnore={[]}
      transitionProps={{ duration: 0 }}
      overlayProps={{ backgroundOpacity: 0.4 }}
    >
      <Choices />
    </Spotlight.Root>
  );
}

function Choice({ icon: Icon, label, keyName, within, about }: Destination) {
  return (
    <>
      <Icon size={16} aria-hidden />
      <span className={classes.label}>
        {label} {keyName && <code>{keyName}</code>}
      </span>{' '}
      {within && <span className={classes.within}>in {within}</span>} <span className={classes.about}>{about}</span>
    </>
  );
}

/** Spotlight moves the selection but gives it no ARIA, so the roles of a combobox are added here. */
function Choices() {
  const router = useRouter();
  const actor = useSession().data?.actor;
  const live = useClusters();
  const withNodes = useEveryNode();
  const open = useOpenClusterId();
  const { query, selected } = useSpotlight(store);
  useEffect(() => store.updateState((state) => ({ ...state, selected: 0 })), []);
  const clusters = withNodes.data ?? live ?? [];
  const destinations = actor ? destinationsFor(query, { actor, clusters, open }) : [];
  const chosen = Math.max(0, Math.min(selected, destinations.length - 1));
  const readsKeys = actor && includesRole(actor.role, 'inspector');
  return (
    <>
      <Spotlight.Search
        role="combobox"
        aria-label="Destination"
        aria-expanded
        aria-controls={`${LIST_ID}-options`}
        aria-activedescendant={destinations.length > 0 ? `${LIST_ID}-${chosen}` : undefined}
        placeholder={readsKeys ? 'A cluster, node, page or key' : 'A cluster, node or page'}
        leftSection={<Search size={18} aria-hidden />}
        maxLength={1024}
        autoCapitalize="off"
        autoComplete="off"
        spellCheck={false}
        data-autofocus
      />
      <Spotlight.ActionsList id={LIST_ID}>
        <div id={`${LIST_ID}-options`} role="listbox" aria-label="Destinations">
          {destinations.map((destination, place) => (
            <Spotlight.Action
              // biome-ignore lint/suspicious/noArrayIndexKey: Spotlight marks the selected element by its place.
              key={place}
              role="option"
              renderRoot={(props) => <button type="button" {...props} id={`${LIST_ID}-${place}`} />}
              aria-selected={place === chosen}
              data-selected={place === chosen || undefined}
              className={classes.choice}
              onClick={() => mayLeave() && router.push(destination.href)}
            >
              <Choice {...destination} />
            </Spotlight.Action>
          ))}
        </div>
        {destinations.length === 0 && (
          <Spotlight.Empty>{actor ? 'Nothing that you may open matches.' : 'Loading…'}</Spotlight.Empty>
        )}
      </Spotlight.ActionsList>
      <Spotlight.Footer>
        <Text size="xs" c="dimmed">
          {withNodes.isError
            ? `Nodes are left out: ${withNodes.error.message}`
            : `Start with a cluster's name to look within it, as in “${clusters[0]?.id ?? 'web'} ${readsKeys ? 'user:42' : 'memory'}”.`}
        </Text>
      </Spotlight.Footer>
    </>
  );
}
