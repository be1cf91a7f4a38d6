export const census = `
  -- A cluster's memory by namespace at one census.
  CREATE TABLE namespace_history (
    id INTEGER PRIMARY KEY,
    cluster TEXT NOT NULL,
    time INTEGER NOT NULL,
    -- The coarsest tier in whose slot it was the first.
    tier INTEGER NOT NULL,
    -- Deflated JSON.
    estimate BLOB NOT NULL
  );
  CREATE INDEX namespace_history_by_time ON namespace_history (cluster, time, tier);

  -- What a node's censuses have shown so far: hashes and namespaces, never a key.
  CREATE TABLE turnovers (
    cluster TEXT NOT NULL,
    node TEXT NOT NULL,
    saved_at INTEGER NOT NULL,
    -- JSON: where the slice lies, and how many of the server's reads were Cachescope's.
    resume TEXT NOT NULL,
    -- Deflated, with a version of its own.
    turnover BLOB NOT NULL,
    PRIMARY KEY (cluster, node)
  );
`;
