export const firstTables = `
  -- A node's figures, or with node '' a cluster's totals.
  CREATE TABLE series (
    id INTEGER PRIMARY KEY,
    cluster TEXT NOT NULL,
    node TEXT NOT NULL,
    UNIQUE (cluster, node)
  );

  CREATE TABLE samples (
    series INTEGER NOT NULL,
    time INTEGER NOT NULL,
    metrics TEXT NOT NULL,
    PRIMARY KEY (series, time)
  ) WITHOUT ROWID;

  CREATE TABLE alerts (
    id TEXT PRIMARY KEY,
    resolved_at INTEGER,
    alert TEXT NOT NULL
  );
  CREATE INDEX alerts_by_end ON alerts (resolved_at);

  CREATE TABLE audit (
    id INTEGER PRIMARY KEY,
    time INTEGER NOT NULL,
    actor TEXT NOT NULL,
    address TEXT,
    action TEXT NOT NULL,
    cluster TEXT,
    target TEXT,
    outcome TEXT NOT NULL,
    detail TEXT
  );
  CREATE INDEX audit_by_time ON audit (time);
`;
