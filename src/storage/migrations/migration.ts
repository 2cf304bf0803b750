/** A record to put, or to delete when there is no value. */
export type StoredChange = [store: string, key: string, value?: unknown];

/**
 * The step from one version of the format to the next, for a database and a workspace file alike. A released one never
 * changes, so it imports nothing but this type.
 */
export interface Migration {
  newStores: string[];
  /** The stores whose records `convert` is given. */
  reads: string[];
  convert(records: Record<string, [key: string, value: unknown][]>): StoredChange[];
}
