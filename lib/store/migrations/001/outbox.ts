export const outbox = `
  CREATE TABLE outbox (key TEXT PRIMARY KEY, value TEXT NOT NULL);
  CREATE TABLE announced (key TEXT PRIMARY KEY, value TEXT NOT NULL);
  CREATE TABLE deliveries (key TEXT PRIMARY KEY, value TEXT NOT NULL);
`;
