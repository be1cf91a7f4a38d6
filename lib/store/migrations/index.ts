import { alerts } from './001/alerts';
import { audit } from './001/audit';
import { history } from './001/history';
import { outbox } from './001/outbox';
import { census } from './002/census';

/** The database's version is how many of these it has run. Append only: a released step never changes. */
export const migrations: readonly string[] = [[history, alerts, outbox, audit].join(''), census];
