/** An id is never used twice, so a late outcome cannot land on another entry once its own has been pruned. */
export const audit = `
  CREATE TABLE audit (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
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
  CREATE INDEX audit_by_actor ON audit (actor);
  CREATE INDEX audit_by_action ON audit (action);
  CREATE INDEX audit_by_cluster ON audit (cluster);
  CREATE INDEX audit_by_outcome ON audit (outcome);
`;
