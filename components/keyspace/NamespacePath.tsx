import { Anchor, Breadcrumbs } from '@mantine/core';
import { ChevronRight } from 'lucide-react';
import type { Ref } from 'react';
import type { NamespacesReply } from '@/lib/model/namespaces';
import classes from './keyspace.module.css';

interface NamespacePathProps {
  path: NamespacesReply['path'];
  onOpen: (namespace: string) => void;
  ref: Ref<HTMLElement>;
}

export function NamespacePath({ path, onOpen, ref }: NamespacePathProps) {
  const steps = [{ namespace: '', label: 'All keys' }, ...path];
  return (
    <nav ref={ref} tabIndex={-1} aria-label="Namespace path" className={classes.path}>
      <Breadcrumbs separator={<ChevronRight size={14} aria-hidden />} separatorMargin={4}>
        {steps.map(({ namespace, label }, depth) => (
          <Anchor
            key={namespace}
            component="button"
            size="sm"
            className={depth > 0 ? classes.name : undefined}
            aria-current={depth === path.length ? 'location' : undefined}
            onClick={() => onOpen(namespace)}
          >
            {label}
          </Anchor>
        ))}
      </Breadcrumbs>
    </nav>
  );
}
