import { alerts } from './001/alerts';
import { audit } from './001/audit';
import { history } from './001/history';

/** The database's version is how many of these it has run. Append only: a released step never changes. */
export const migrations: readonly string[] = [[history, alerts, audit].join('')];
