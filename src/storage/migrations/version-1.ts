import type { Migration } from './migration';

export const toVersion1: Migration = {
  newStores: [
    'tables',
    'chunks',
    'values',
    'files',
    'conversations',
    'turns',
    'requests',
    'notes',
    'verified',
    'findings',
    'scores',
    'state',
  ],
  reads: [],
  convert: () => [],
};
