import type { Table } from '../catalog/table';
import { listed, quoted } from '../text/wording';

/** New rows in an old table's place, with all that the user had said about it that still applies. */
export function replacing(old: Table, fresh: Table): Table {
  const has = (name: string) => fresh.columns.some((column) => column.name === name);
  const gone = old.columns.filter(({ name }) => !has(name)).map(({ name }) => quoted(name));
  if (gone.length && old.source?.fileId !== fresh.source?.fileId) {
    fresh.source?.report.notices.push({ text: `The new file has no column ${listed(gone, 5, 'or')}.`, look: true });
  }
  // A private column may be back under another name, so then every new name is private.
  const secrets = old.secrecy?.columns ?? [];
  const isNew = (name: string) => !old.columns.some((column) => column.name === name);
  const stillPrivate = fresh.columns
    .map(({ name }) => name)
    .filter((name) => secrets.includes(name) || (!secrets.every(has) && isNew(name)));
  return {
    ...old,
    ...fresh,
    id: old.id,
    name: old.name,
    declared: undefined,
    profiles: undefined,
    sample: old.sample && old.source?.fileId === fresh.source?.fileId,
    secrecy: old.secrecy && { columns: stillPrivate },
    primaryKey: old.primaryKey?.every(has) ? old.primaryKey : undefined,
    foreignKeys: old.foreignKeys?.filter((key) => key.columns.every(has)),
  };
}
