import type { Session } from '../../engine/session';
import { STATISTICS } from '../../engine/statistics';
import { localZone } from '../../engine/time-zones';

export interface FunctionHelp {
  name: string;
  signature: string;
  description: string;
}

const OWN_FUNCTIONS: Record<string, string> = {
  now: `The date and time on this device's clock, which is ${localZone()} time, as every TIMESTAMP is.`,
  local_time: `A time with an offset, converted to ${localZone()} time: local_time('2026-01-31 10:00:00+01').`,
  semantic_rank: "How nearly a text column means the given text, from 0 to 1: semantic_rank(comment, 'late delivery').",
  semantic_match: 'Whether semantic_rank reaches a threshold, given as a third argument or else 0.5.',
};

const FUNCTIONS = `SELECT function_name, array_to_string(arg_min(parameters, len(parameters)), ', '), coalesce(max(description), '') FROM duckdb_functions()
  WHERE function_type IN ('scalar', 'aggregate', 'macro') AND regexp_matches(function_name, '^(?:[a-z][a-z0-9_]*)$') AND NOT regexp_matches(function_name, '^(pg|has|duckdb|internal)_') GROUP BY 1 ORDER BY 1`;

/** The engine's own list of its functions. */
export async function listFunctions(session: Session): Promise<FunctionHelp[]> {
  const rows = await session.rows<[string, string | null, string]>(FUNCTIONS);
  const statistics = Object.entries(STATISTICS).map(([name, help]) => [name, ...help] as const);
  return [...rows.filter(([name]) => !Object.hasOwn(STATISTICS, name)), ...statistics].map(
    ([name, parameters, description]) => ({
      name,
      signature: `${name}(${parameters ?? ''})`,
      description: OWN_FUNCTIONS[name] ?? description,
    }),
  );
}
