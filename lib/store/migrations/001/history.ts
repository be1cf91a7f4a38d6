export const history = `
  -- A node's figures, or with node '' a cluster's totals.
  CREATE TABLE series (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    cluster TEXT NOT NULL,
    node TEXT NOT NULL,
    earliest INTEGER NOT NULL,
    latest INTEGER NOT NULL,
    listed_at INTEGER NOT NULL,
    -- The first sample that is in no rollup yet.
    open_since INTEGER,
    UNIQUE (cluster, node)
  );

  -- The names of the figures in a row of history, as a JSON array, so that later releases can add some.
  CREATE TABLE history_layouts (
    id INTEGER PRIMARY KEY,
    columns TEXT NOT NULL UNIQUE
  );

  -- In order of time, not of series: a round then writes a few pages, not one for each node.
  CREATE TABLE history (
    tier INTEGER NOT NULL,
    slot INTEGER NOT NULL,
    series INTEGER NOT NULL,
    offset_ms INTEGER NOT NULL,
    layout INTEGER NOT NULL,
    figures BLOB NOT NULL,
    PRIMARY KEY (tier, slot, series, offset_ms)
  ) WITHOUT ROWID;

  CREATE TABLE marks (
    id TEXT PRIMARY KEY,
    cluster TEXT NOT NULL,
    -- A JSON array, empty for the whole cluster.
    nodes TEXT NOT NULL,
    kind TEXT NOT NULL,
    time INTEGER NOT NULL,
    end_time INTEGER,
    label TEXT NOT NULL,
    alert_id TEXT
  );
  CREATE INDEX marks_by_time ON marks (cluster, time);

  -- Shows a restart that happened while Cachescope was not running.
  CREATE TABLE uptimes (
    cluster TEXT NOT NULL,
    node TEXT NOT NULL,
    seen_at INTEGER NOT NULL,
    uptime_sec REAL NOT NULL,
    PRIMARY KEY (cluster, node)
  ) WITHOUT ROWID;
`;
