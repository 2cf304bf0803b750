import { is, lex, mentionedNames } from '../sql/lexer';
import { MOST_JOINED } from '../sql/parse';
import { bracketed } from '../sql/quote';
import { DEEPEST } from '../sql/tree';
import { NotOneQuery, Refused } from './errors';
import type { Session } from './session';

const STRING = 2;
const OPERATOR = 3;

const reasons = (reason: string, names: string) => names.split(' ').map((name): [string, string] => [name, reason]);

/** Only the wording of a refusal comes from this list: DuckDB's grammar rejects all of these inside brackets. */
const STATEMENTS = new Map([
  ...reasons(
    'would change data, and Quern only reads',
    'insert update delete merge truncate create drop alter comment vacuum checkpoint',
  ),
  ...reasons('would reach files outside this workspace', 'attach detach copy export import use'),
  ...reasons('would load an extension', 'install load force'),
  ...reasons("would change the engine's settings", 'set reset pragma call'),
  ...reasons('is not a query', 'begin start commit end rollback abort prepare execute deallocate explain analyze'),
]);

/** Functions that a SELECT can call although they do more than read tables. */
const FUNCTIONS = new Map([
  ...reasons(
    'reads files or web addresses. Add the file to Quern, then query its table',
    'read_csv read_csv_auto sniff_csv read_text read_blob glob read_parquet parquet_scan read_json read_json_auto read_ndjson read_xlsx sqlite_scan',
  ),
  ...reasons(
    "would change the engine's state",
    'checkpoint force_checkpoint enable_logging disable_logging truncate_duckdb_logs write_log',
  ),
  ...reasons('runs SQL that cannot be checked. Write the query itself', 'query query_table histogram_values'),
  ...reasons(
    "reads the engine's internals",
    'arrow_scan arrow_scan_dumb seq_scan pragma_storage_info duckdb_table_sample',
  ),
]);

/**
 * Returns the text of exactly one query, fit to stand inside brackets, or refuses. DuckDB's own tokens show that
 * nothing can close those brackets or start another statement, and its grammar allows only a query between them.
 */
export async function singleQuery(session: Session, text: string): Promise<string> {
  if (text.includes('\0')) throw new Refused('The SQL contains a NUL character.');
  const sql = withPlainSpaces(text);
  if (depthOf(sql) > DEEPEST)
    throw new Refused(`The SQL has more than ${DEEPEST} brackets or CASEs inside one another, which is the limit.`);
  if (lex(sql).filter((token) => is(token, 'union', 'except', 'intersect')).length >= MOST_JOINED)
    throw new Refused(`The SQL has more than ${MOST_JOINED} queries joined by UNION and the like, which is the limit.`);
  const bytes = new TextEncoder().encode(sql);
  const { offsets, types } = await session.tokenize(sql);
  const slice = (from: number, to?: number) => new TextDecoder().decode(bytes.subarray(from, to));
  const tokens = offsets.map((offset, i) => {
    const source = slice(offset, offsets[i + 1]);
    const symbol = types[i] === OPERATOR ? source[0] : undefined;
    return { offset, symbol, name: symbol || types[i] === STRING ? '' : (lex(source)[0]?.value.toLowerCase() ?? '') };
  });
  let end = bytes.length;
  while (tokens.at(-1)?.symbol === ';') end = tokens.pop()!.offset;
  if (!lex(slice(0, end)).length) throw new Refused('There is no SQL to run.');
  if (tokens.some((token) => token.symbol === ';'))
    throw new NotOneQuery('Only one statement can run at a time. Remove the others.');

  let depth = 0;
  for (const [i, { symbol, name }] of tokens.entries()) {
    if (symbol === '(') depth++;
    if (symbol === ')' && --depth < 0) throw new Error('Parser Error: a closing bracket has no opening bracket.');
    const reason = tokens[i + 1]?.symbol === '(' && FUNCTIONS.get(name);
    if (reason) throw new Refused(`${name}() ${reason}.`);
  }
  const first = tokens[0]?.name ?? '';
  if (STATEMENTS.has(first))
    throw new NotOneQuery(`${first.toUpperCase()} ${STATEMENTS.get(first)}. Only a read-only query can run.`);
  if (depth > 0) throw new Error('Parser Error: an opening bracket is never closed.');

  // Privacy and lineage go by the names in the SQL, so no name may be spelled in a way that hides it.
  if (
    lex(sql).some(
      ({ kind, start, end }) =>
        (kind === 'text' && /^e'[^]*\\[^ntr'\\]/i.test(sql.slice(start, end))) ||
        /^u&['"]/i.test(sql.slice(start, start + 3)),
    )
  ) {
    throw new Refused('Write characters as themselves, or with chr(), rather than as escape codes.');
  }
  if ([...mentionedNames(sql)].some((name) => /^(_quern_|__pivot_enum)/.test(name)))
    throw new Refused("That name is one of Quern's own working tables.");

  const query = slice(0, end).trimEnd();
  // An unfinished quote or comment ends the tokens early, and would swallow our closing bracket.
  const wrapped = await session.tokenize(bracketed(query));
  if (
    wrapped.offsets.length !== tokens.length + 2 ||
    wrapped.offsets.at(-1) !== new TextEncoder().encode(query).length + 3
  ) {
    throw new Error('Parser Error: a quote or comment is empty or never closed.');
  }
  return query;
}

function depthOf(sql: string): number {
  let [depth, deepest] = [0, 0];
  for (const token of lex(sql)) {
    depth += Number(is(token, '(', '[', '{', 'case')) - Number(is(token, ')', ']', '}', 'end'));
    deepest = Math.max(deepest, depth);
  }
  return deepest;
}

/** DuckDB's parser reads Unicode spaces as blanks and its tokenizer does not; this makes them see the same text. */
function withPlainSpaces(sql: string): string {
  const SPACES = /[\u00a0\u2000-\u200f\u202f\u205f\u2060\u3000\ufeff]/g;
  if (!sql.match(SPACES)) return sql;
  const blanked = sql.replace(SPACES, ' ').split('');
  for (const { kind, start, end } of lex(blanked.join(''))) {
    if (kind === 'text' || kind === 'name') for (let i = start; i < end; i++) blanked[i] = sql[i]!;
  }
  return blanked.join('');
}

/** Rewords an error from the bracketed query as if the query had run alone. */
export function unbracketed(error: unknown): unknown {
  if (!(error instanceof Error) || error.constructor !== Error) return error;
  const write =
    /^Parser Error: syntax error at or near "(insert|update|delete|merge)"|A CTE needs a SELECT|SELECT INTO not/i;
  if (write.test(error.message))
    return new NotOneQuery('That would change data, and Quern only reads. Only a read-only query can run.');
  if (/Table with name (\w+:\/\/|\S+\.(csv|tsv|parquet|json|xlsx))/.test(error.message)) {
    return new Refused('Queries cannot read files or web addresses. Add the file to Quern, then query its table.');
  }
  if (/near "\)"\s+LINE \d+: \)\s*\^\s*$/.test(error.message))
    return new Error('Parser Error: the query ends before it is complete.');
  return new Error(
    error.message.replace(
      /^LINE (\d+):/m,
      (_, line: string) => `LINE ${String(Number(line) - 1).padStart(line.length)}:`,
    ),
  );
}
