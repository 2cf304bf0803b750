import type { Migration } from './migration';

/**
 * Version 3 only adds to what records may hold, such as readings with a verdict, so every older record is valid as it
 * is. The number keeps an older release from opening records that it would misread.
 */
export const toVersion3: Migration = { newStores: [], reads: [], convert: () => [] };
