export interface Warning {
  check: string;
  text: string;
  /** The whole query without the mistake. */
  mended?: { label: string; sql: string };
  /** What to mend: a column's spellings, or the doubtful rows with these labels. */
  fix?: { tableId: string; column: string; labels?: string[] };
}
