import { offerSql } from '../editing/editor';
import { announce } from '../status';

/** A link only ever puts SQL in the editor. Its fragment reaches no server. */
export function openLink(): void {
  const sql = new URLSearchParams(location.hash.slice(1)).get('sql');
  if (!sql) return;
  history.replaceState(null, '', location.pathname + location.search);
  offerSql(sql, { shownId: undefined });
  announce('This link brought a query. Read it, and press Run if you want to.');
}

export async function copyLink(sql: string): Promise<void> {
  await navigator.clipboard.writeText(`${location.origin}${location.pathname}#sql=${encodeURIComponent(sql)}`);
  announce('Copied a link to this SQL. It carries no data.');
}
