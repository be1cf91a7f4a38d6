import { firstTables } from './001-first-tables';

/** The database's version is how many of these it has run. Append only: a released step never changes. */
export const migrations: readonly string[] = [firstTables];
