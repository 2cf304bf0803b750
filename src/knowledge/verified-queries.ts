import type { Catalog } from '../catalog/catalog';
import { bindQuery, runQuery, type Authorship } from '../catalog/run-query';
import { bind, withStandIns } from '../sql/rewrite/parameters';
import { messageOf } from '../text/errors';
import type { VerifiedQuery } from './knowledge';

/** Why a query no longer fits the tables, if it does not. It is bound, not run. */
export function breakage(
  catalog: Catalog,
  { sql, parameters }: Pick<VerifiedQuery, 'sql' | 'parameters'>,
): Promise<string | undefined> {
  return bindQuery(catalog, withStandIns(sql, parameters)).then(
    () => undefined,
    (error: unknown) => messageOf(error).split('\n')[0],
  );
}

/** The only way that a result gets the Verified badge: the stored SQL, with nothing but values put in. */
export const runVerified = async (
  catalog: Catalog,
  query: VerifiedQuery,
  values: Record<string, string>,
  authorship: Authorship,
  signal?: AbortSignal,
) => runQuery(catalog, bind(query.sql, query.parameters, values), { ...authorship, verified: query.name }, signal);
