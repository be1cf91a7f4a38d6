export const history = `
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
`;
