import type { ResultComparison } from '../../analysis/compare-results';
import { is, lex, mentionedNames } from '../../sql/lexer';
import { expressionsOf, scopesOf } from '../../sql/scopes';
import { callsIn, textAt } from '../../sql/tree';
import { counted, listed } from '../../text/wording';
import { CONCEPTS, conceptsIn } from '../concepts';
import { boundariesIn } from './boundaries';
import type { Task } from './task';

const OPERATORS: Record<string, string> = { '>': 'more than', '>=': 'at least', '<': 'less than', '<=': 'at most' };
const RANKS: Record<string, string> = {
  row_number: 'row_number() gives tied rows different numbers',
  rank: 'rank() gives tied rows one number, then leaves a gap',
  dense_rank: 'dense_rank() gives tied rows one number, and leaves no gap',
};

const callsOf = (sql: string) => scopesOf(sql).flatMap(({ query }) => expressionsOf(query).flatMap(callsIn));
const has = (sql: string, ...words: string[]) => lex(sql).some((token) => is(token, ...words));

function aboutBoundary(solution: string, attempt: string): string | undefined {
  const wanted = boundariesIn(solution);
  for (const { literal, operator } of boundariesIn(attempt)) {
    const same = wanted.filter((other) => other.literal.value === literal.value);
    const written = textAt(attempt, literal);
    if (
      OPERATORS[operator] &&
      same.length &&
      same.every((other) => other.operator !== operator && other.operator[0] === operator[0])
    )
      return `${operator} ${written} means “${OPERATORS[operator]} ${written}”. Should exactly ${written} count?`;
  }
  return undefined;
}

function aboutFunctions(solution: string, attempt: string): string | undefined {
  const [wanted, used] = [callsOf(solution), callsOf(attempt)];
  const rank = used.find(({ name }) => RANKS[name] && !wanted.some((call) => call.name === name));
  if (rank && wanted.some(({ name }) => RANKS[name])) return `${RANKS[rank.name]}. Is that what the task asks for?`;
  const counts = (calls: typeof used, ...words: string[]) =>
    calls.some((call) => call.name === 'count' && is(call.arguments[0], ...words));
  if (counts(wanted, 'distinct') && !counts(used, 'distinct') && !has(attempt, 'distinct'))
    return 'Your count takes a value each time that it occurs. The task counts each one once.';
  if (counts(used, '*') && !counts(wanted, '*') && wanted.some(({ name }) => name === 'count'))
    return 'count(*) counts every row, even one that is NULL where it matters. count(column) skips NULLs.';
  if (has(solution, 'partition') && used.some(({ windowed }) => windowed) && !has(attempt, 'partition'))
    return 'Your window runs over all the rows. PARTITION BY starts it afresh for each group.';
  return undefined;
}

/** One thing to look at in an attempt that failed, found by setting it beside the solution. */
export function hintFor(
  { solution, check }: Task,
  attempt: string,
  tables: string[],
  comparison?: ResultComparison,
): string | undefined {
  const named = mentionedNames(attempt);
  const unread = tables.filter((name) => !named.has(name.toLowerCase()));
  if (!check && tables.length && unread.length === tables.length)
    return has(attempt, 'from') && !comparison?.same
      ? `This task is about ${listed(tables)}, which your query does not read.`
      : `Work it out from ${listed(tables)}, so that it stays right when the data changes.`;
  const { missingColumns = [], extraColumns = [], missing, extra, same } = comparison ?? {};
  if (!check && missingColumns.length !== extraColumns.length) {
    const [wanted, given] = [missingColumns, extraColumns].map(({ length }) => length + comparison!.shared.length);
    return `The task asks for ${counted(wanted!, 'column')}, and yours has ${given}.`;
  }
  if (same)
    return has(attempt, 'order')
      ? 'Check what you sort by, and which way: DESC puts the highest first.'
      : 'Without ORDER BY, rows may come in any order.';
  const specific = aboutBoundary(solution, attempt) ?? aboutFunctions(solution, attempt);
  if (specific) return specific;
  if (check)
    return has(solution, 'where') && !has(attempt, 'where') ? 'Without WHERE, every row is changed.' : undefined;
  const [isShort, isLong] = [Boolean(missing?.count) && !extra?.count, Boolean(extra?.count) && !missing?.count];
  if (isShort && has(solution, 'left') && has(attempt, 'join') && !has(attempt, 'left', 'right', 'full'))
    return 'JOIN drops the rows that have no match. Should they stay?';
  if (isShort && has(attempt, 'limit') && !has(solution, 'limit'))
    return 'LIMIT cuts off rows, even ones that tie with the last that it keeps.';
  if (isShort && has(solution, 'null', 'coalesce') && !has(attempt, 'null', 'coalesce'))
    return 'Think about NULL: a test on it is never true, so its row drops out.';
  if (unread.length) return `You will need ${listed(unread)} too.`;
  const used = conceptsIn(attempt);
  const lacking = [...conceptsIn(solution).keys()].find(
    (name) => !used.has(name) && (name !== 'ORDER BY' || has(solution, 'limit')),
  );
  if (lacking) return CONCEPTS[lacking]![0];
  if (isLong) return 'Every row that is wanted is there, and others too. What do the extra ones have in common?';
  if (isShort) return 'Every row of yours is right, but some are missing. What do those have in common?';
  if (
    comparison?.shared.length === 1 &&
    (missing?.count ?? 0) + (extra?.count ?? 0) > 2 &&
    has(solution, 'where') &&
    !has(solution, 'group')
  )
    return 'Your query keeps other rows than the task asks for. Read its WHERE against the task.';
  return comparison && 'Set a missing row beside an extra one: which column differs, and how did you work it out?';
}
