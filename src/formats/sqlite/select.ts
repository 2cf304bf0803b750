import type { Database } from 'sql.js';

export const select = <T extends unknown[]>(db: Database, sql: string, ...values: string[]) =>
  (db.exec(sql, values)[0]?.values ?? []) as T[];
