import { isUtc, localZone } from '../../engine/time-zones';
import { is, lex } from '../../sql/lexer';
import { parseNodes } from '../../sql/parse';
import { quoteName, quoteText } from '../../sql/quote';
import { expressionsOf } from '../../sql/scopes';
import {
  asReference,
  isGroup,
  isSubquery,
  referenceEndingAt,
  runs,
  spanOf,
  split,
  type Edit,
  type Group,
  type Node,
} from '../../sql/tree';
import { isTypo } from '../../text/typos';
import { counted, listed, quoted } from '../../text/wording';
import { folded } from '../../text/words';
import type { Check, CheckedQuery } from './checked-query';

/** Every place in the query's expressions where one of these operators stands. */
function* operators({ scope }: CheckedQuery, ...values: string[]): Generator<[run: Node[], at: number]> {
  for (const run of expressionsOf(scope.query).flatMap((nodes) => [...runs(nodes)]))
    for (const at of run.keys()) if (is(run[at], ...values)) yield [run, at];
}

const continues = (node: Node | undefined) =>
  (node?.kind === 'symbol' && node.value !== ',') || is(node, 'collate', 'escape');

/** The column before an operator, bare or inside lower(), upper() or trim(). */
function subjectBefore(run: Node[], at: number) {
  const end = is(run[at - 1], 'not') ? at - 2 : at - 1;
  const last = run[end];
  const wrapped = isGroup(last) && is(run[end - 1], 'lower', 'upper', 'trim');
  const bare = wrapped ? undefined : referenceEndingAt(run, end);
  const reference = wrapped ? asReference(last.nodes) : bare;
  const first = bare?.first ?? end - 1;
  return reference && !continues(run[first - 1]) ? { reference, nodes: run.slice(first, end + 1) } : undefined;
}

/** A test of a column against texts: what is tested, and the texts. */
function textTestAt(run: Node[], at: number) {
  const [before, operator, next] = [run[at - 1], run[at], run[at + 1]];
  if (!operator || !next) return undefined;
  const isReversed = before?.kind === 'text' && is(operator, '=') && !continues(run[at - 2]);
  const length = is(run[at + 2], '.') ? 3 : 1;
  const subject = isReversed
    ? subjectBefore([...run.slice(at + 1, at + 1 + length), operator], length)
    : subjectBefore(run, at);
  const alone = continues(run[at + 2]) ? [] : [[next]];
  const following = isGroup(next) && !isSubquery(next) ? split(next.nodes, ',') : alone;
  const parts = isReversed ? [[before]] : following;
  const values = parts.flatMap(([only, more]) => (!more && only?.kind === 'text' && only.value ? only : []));
  const isEqual = !isReversed && parts.length === 1 && is(operator, '=');
  return subject && values.length
    ? { subject, operator, isEqual, isLike: is(operator, 'like', 'ilike'), values }
    : undefined;
}

/** A text that no row has, and where it was looked for. */
type Unmatched = NonNullable<ReturnType<typeof textTestAt>> & {
  value: Node;
  from: string;
  table: string;
  column: string;
};

async function wrongWildcard(checked: CheckedQuery, { value, operator, isEqual, isLike, from, column }: Unmatched) {
  if (!(isEqual ? value.value.includes('%') : isLike && /[*?]/.test(value.value))) return undefined;
  const pattern = quoteText(value.value.replaceAll('*', '%').replaceAll('?', '_'));
  const matches = await checked.count(`${from} WHERE ${quoteName(column)} LIKE ${pattern}`);
  const why = isEqual
    ? '= looks for exactly that text, % and all. Patterns need LIKE'
    : 'In LIKE, any text is %, not *, and any one character is _';
  const mend = { ...spanOf([operator, value]), text: `${isEqual ? 'LIKE' : checked.text(operator)} ${pattern}` };
  return checked.warning(
    'pattern',
    `${why}: LIKE ${pattern} matches ${counted(matches ?? 0, 'row')}.`,
    `Use LIKE ${pattern}`,
    mend,
  );
}

async function nearestValues(checked: CheckedQuery, { subject, value, isLike, from, table, column }: Unmatched) {
  const [name, wanted] = [quoteName(column), `strip_accents(lower(${quoteText(value.value.replaceAll('%', ''))}))`];
  const rows = await checked.rows<[string]>(
    `SELECT value FROM (SELECT DISTINCT ${name} AS value ${from} WHERE ${name} IS NOT NULL LIMIT 200000)
    ORDER BY jaro_winkler_similarity(strip_accents(lower(trim(left(value, 200)))), ${wanted}) DESC, value LIMIT 3`,
  );
  const [nearest, typed, isWrapped] = [rows.flat(), folded(value.value), isGroup(subject.nodes.at(-1))];
  const text = `No row of ${table} has ${isWrapped ? checked.text(subject.nodes) : column} ${isLike ? 'like' : 'equal to'} ${quoted(value.value)}.`;
  const isMeant = (one: string) => folded(one) === typed || (one.length > 4 && isTypo(typed, folded(one)));
  const meant = isLike || isWrapped ? undefined : nearest.find(isMeant);
  const hint = nearest.length
    ? ` The nearest ${nearest.length > 1 ? 'values are' : 'value is'} ${listed(nearest.map(quoted))}.`
    : '';
  const mend = { ...value, text: quoteText(meant ?? '') };
  return { ...checked.warning('filter-value', text + hint, meant && `Use ${quoteText(meant)}`, mend), unquoted: text };
}

export const filterValues: Check = async function* (checked) {
  for (const [run, at] of operators(checked, '=', '==', '<>', '!=', 'in', 'like', 'ilike')) {
    const test = textTestAt(run, at);
    const found = test && (await checked.resolve(test.subject.reference));
    if (!test || found?.column.type !== 'VARCHAR') continue;
    const from = `FROM ${checked.text(found.source.nodes)}`;
    const tested = `${checked.text(test.subject.nodes)} ${test.isLike ? test.operator.value : '='}`;
    for (const value of test.values.slice(0, 20)) {
      if ((await checked.count(`${from} WHERE ${tested} ${checked.text(value)} LIMIT 1`)) !== 0) continue;
      const unmatched = { ...test, value, from, table: checked.nameOf(found.source), column: found.column.name };
      yield (await wrongWildcard(checked, unmatched)) ?? (await nearestValues(checked, unmatched));
    }
  }
};

export const equalsNull: Check = async function* (checked) {
  for (const [run, at] of operators(checked, '=', '==', '<>', '!=')) {
    if (!is(run[at + 1], 'null') && !is(run[at - 1], 'null')) continue;
    const test = is(run[at], '=', '==') ? 'IS NULL' : 'IS NOT NULL';
    yield checked.warning(
      'equals-null',
      `“${run[at]!.value} NULL” is never true, even for empty values. Use ${test}.`,
      is(run[at + 1], 'null') ? `Use ${test}` : undefined,
      { ...spanOf(run.slice(at, at + 2)), text: test },
    );
  }
};

function withoutNulls(checked: CheckedQuery, list: Group): Edit {
  const { body } = parseNodes(list.nodes);
  const column = body.kind === 'select' && !body.group && asReference(body.items[0]?.expression ?? []);
  if (!column || !body.from)
    return { ...list, text: `(SELECT value FROM ${checked.text(list)} AS list(value) WHERE value IS NOT NULL)` };
  const test = `WHERE ${checked.text(column)} IS NOT NULL`;
  return body.where
    ? { ...body.where, text: `${test} AND (${checked.text(body.where.nodes)})` }
    : { start: body.from.end, end: body.from.end, text: ` ${test}` };
}

export const notInNulls: Check = async function* (checked) {
  for (const [run, at] of operators(checked, 'in')) {
    const list = run[at + 1];
    if (!is(run[at - 1], 'not') || !isGroup(list)) continue;
    const listsNull = split(list.nodes, ',').some((part) => part.length === 1 && is(part[0], 'null'));
    if (isSubquery(list) ? await checked.count(`FROM ${checked.text(list)} WHERE #1 IS NULL LIMIT 1`) : listsNull) {
      const text =
        'The list after NOT IN holds an empty value (NULL), so no row can pass that test. Use NOT EXISTS, or leave the NULLs out.';
      yield checked.warning(
        'not-in-null',
        text,
        isSubquery(list) ? 'Leave the NULLs out' : undefined,
        withoutNulls(checked, list),
      );
    }
  }
};

export const lastDay: Check = async function* (checked) {
  for (const [run, at] of operators(checked, 'between', '<=')) {
    const subject = subjectBefore(run, at);
    const found = subject && (await checked.resolve(subject.reference));
    if (!found?.column.type.startsWith('TIMESTAMP')) continue;
    const rest = run.slice(is(run[at], 'between') ? run.findIndex((node, i) => i > at && is(node, 'and')) + 1 : at + 1);
    const stop = rest.findIndex((node) => is(node, 'and', 'or', 'then', ',', 'as'));
    const end = `CAST(${checked.text(stop < 0 ? rest : rest.slice(0, stop))} AS TIMESTAMP)`;
    // An end that differs from row to row has no last day.
    if (!(await checked.describe(`SELECT ${end}`)).length) continue;
    const column = quoteName(found.column.name);
    const lost = await checked.count(
      `FROM ${checked.text(found.source.nodes)} WHERE ${end} = ${end}::DATE AND ${column} > ${end} AND ${column} < ${end} + INTERVAL 1 DAY`,
    );
    if (lost) {
      const rows = counted(lost, 'row');
      yield {
        check: 'last-day',
        text: `The range on ${found.column.name} ends at midnight, as its last day begins, and so misses ${rows} of ${checked.nameOf(found.source)} from that day. Use < the following day.`,
      };
    }
  }
};

/** A time that DuckDB parses with its zone is in UTC, unlike every other. */
export const otherClock: Check = async function* (checked) {
  const tokens = lex(checked.text(checked.scope.query));
  const zoned = tokens.some(
    (token, i) =>
      (token.kind === 'text' && /%[zZ]/.test(token.value)) ||
      (is(token, 'timestamptz') && is(tokens[i - 1], '::', 'as')),
  );
  if (checked.scope.role !== 'top' || !zoned || isUtc(localZone()) || tokens.some((token) => is(token, 'local_time')))
    return;
  yield {
    check: 'time-zone',
    text: `A time with a zone is read as UTC here, while tables and now() are in ${localZone()} time. Put local_time(…) round it.`,
  };
};
