export const alerts = `
  CREATE TABLE alerts (
    id TEXT PRIMARY KEY,
    resolved_at INTEGER,
    alert TEXT NOT NULL,
    told_severity TEXT,
    told_at INTEGER
  );
  CREATE INDEX alerts_by_end ON alerts (resolved_at);
`;
