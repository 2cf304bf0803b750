import type { Workspace } from '../workspace';

/**
 * A link only ever puts SQL in the editor. An address in it is returned, for the visitor to agree to. Its fragment
 * reaches no server.
 */
export function openLink({ editor, status }: Workspace): { sql?: string; address?: string } {
  const parts = new URLSearchParams(location.hash.slice(1));
  const sql = parts.get('sql') ?? undefined;
  // An address that was pasted as it is keeps its own & and +.
  const pasted = /(?:^#|&)open=(https?:\/\/.*?)(?:&sql=|$)/.exec(location.hash)?.[1];
  const address = pasted ?? parts.get('open') ?? undefined;
  if (sql || address) history.replaceState(null, '', location.pathname + location.search);
  if (sql) {
    // It counts as typed, so that the table from the address does not take its place.
    editor.offer(sql, { shownId: undefined, ...(address && { offered: undefined }) });
    status.announce('This link brought a query. Read it, and press Run if you want to.');
  }
  return { sql, address };
}

export async function copySqlLink({ device, status }: Workspace, sql: string): Promise<void> {
  await device.copy(`${location.origin}${location.pathname}#sql=${encodeURIComponent(sql)}`);
  status.announce('Copied a link to this SQL. It carries no data.');
}
