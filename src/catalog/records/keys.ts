export interface ForeignKey {
  columns: string[];
  tableId: string;
  references: string[];
  /** Absent when a file declares it. */
  status?: 'inferred' | 'added' | 'rejected';
}

export interface TableKeys {
  primaryKey?: string[];
  foreignKeys?: ForeignKey[];
}
