import type { Workspace } from '../workspace';

/** A link only ever puts SQL in the editor. Its fragment reaches no server. */
export function openSqlLink({ editor, status }: Workspace): void {
  const sql = new URLSearchParams(location.hash.slice(1)).get('sql');
  if (!sql) return;
  history.replaceState(null, '', location.pathname + location.search);
  editor.offer(sql, { shownId: undefined });
  status.announce('This link brought a query. Read it, and press Run if you want to.');
}

export async function copySqlLink({ device, status }: Workspace, sql: string): Promise<void> {
  await device.copy(`${location.origin}${location.pathname}#sql=${encodeURIComponent(sql)}`);
  status.announce('Copied a link to this SQL. It carries no data.');
}
