import type { AuditOutcome } from '@/lib/model/audit';

/** Each action in words that hold whether or not it went ahead. */
export const actionGroups: Record<string, Record<string, string>> = {
  'Change keys': {
    write: 'Write key',
    rename: 'Rename key',
    copy: 'Duplicate key',
    delete: 'Delete key',
    'bulk-delete': 'Delete keys',
    flush: 'Flush',
    import: 'Import keys',
    'clear-group': 'Clear group',
    publish: 'Publish message',
  },
  Look: {
    'view-value': 'View value',
    'view-members': 'View members',
    'view-slow-log': 'View slow log',
    'view-groups': 'View consumer groups',
    capture: 'Capture traffic',
    subscribe: 'Watch channel',
    'view-messages': 'View messages',
  },
  Export: {
    'download-value': 'Download value',
    export: 'Export keys and values',
    'export-key-list': 'Export key list',
    'export-history': 'Export history',
    'export-audit': 'Export audit log',
  },
  Servers: {
    console: 'Console command',
    'set-memory-limit': 'Set memory limit',
    'move-slab-pages': 'Move slab pages',
    'set-automove': 'Set automove',
    'reset-stats': 'Reset counters',
    'disconnect-client': 'Disconnect client',
    'enable-eviction-events': 'Enable eviction events',
    'cancel-job': 'Cancel job',
  },
  Alerts: { 'acknowledge-alert': 'Acknowledge alert', 'silence-alert': 'Silence alert', 'end-silence': 'End silence' },
  Settings: {
    'add-cluster': 'Add cluster',
    'edit-cluster': 'Edit cluster',
    'remove-cluster': 'Remove cluster',
    'try-cluster': 'Test connection',
    'add-rule': 'Add rule',
    'edit-rule': 'Edit rule',
    'remove-rule': 'Remove rule',
    'add-channel': 'Add channel',
    'edit-channel': 'Edit channel',
    'remove-channel': 'Remove channel',
    'test-channel': 'Test channel',
  },
  Access: { login: 'Log in', logout: 'Log out', request: 'Other request' },
};

const actionLabels = new Map(Object.values(actionGroups).flatMap((group) => Object.entries(group)));

export const labelOfAction = (action: string): string => actionLabels.get(action) ?? action;

export const outcomeLabels: Record<AuditOutcome, string> = {
  ok: 'Done',
  failed: 'Failed',
  refused: 'Refused',
  cancelled: 'Cancelled',
  started: 'Started',
};
