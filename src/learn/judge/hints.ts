import type { ResultComparison } from '../../analysis/compare-results';
import { is, lex, mentionedNames } from '../../sql/lexer';
import { expressionsOf, scopesOf } from '../../sql/scopes';
import { callsIn, split, textAt } from '../../sql/tree';
import type { Cell } from '../../sql/types';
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

const timesIn = (sql: string, word: string) => lex(sql).filter((token) => is(token, word)).length;

function aboutDirection(solution: string, attempt: string): string | undefined {
  const more = timesIn(solution, 'desc') - timesIn(attempt, 'desc');
  if (!more || !has(solution, 'order') || !has(attempt, 'order')) return undefined;
  return more > 0
    ? 'ORDER BY puts the lowest first. For the highest first, add DESC.'
    : 'DESC puts the highest first. Is that the way round that the task asks for?';
}

function aboutRounding(solution: string, attempt: string): string | undefined {
  const placesIn = (sql: string) =>
    callsOf(sql).flatMap((call) =>
      call.name === 'round' ? Number(split(call.arguments, ',')[1]?.[0]?.value ?? 0) : [],
    );
  const [[wanted], used] = [placesIn(solution), placesIn(attempt)];
  if (wanted === undefined || used.includes(wanted)) return undefined;
  const places = wanted ? counted(wanted, 'decimal place') : 'a whole number';
  return `The task asks for a figure rounded to ${places}${used.length ? ', and yours is rounded otherwise' : '. round() does that'}.`;
}

function aboutMonths(solution: string, attempt: string): string | undefined {
  const texts = (sql: string) => lex(sql).flatMap(({ kind, value }) => (kind === 'text' ? value : []));
  const keepsYear = (sql: string) =>
    has(sql, 'date_trunc', 'datetrunc', 'year') || texts(sql).some((text) => /%y|^year$/i.test(text));
  const takesMonth =
    callsOf(attempt).some(({ name, arguments: [first] }) => /^month(name)?$/.test(name) || first?.value === 'month') ||
    texts(attempt).some((text) => /%[mbB]/.test(text));
  return takesMonth && keepsYear(solution) && !keepsYear(attempt)
    ? "A month alone puts the Januaries of all years together. date_trunc('month', …) keeps the year."
    : undefined;
}

/** Words that a definition of a table may lack, each with what it does. */
const DEFINING: [word: string, hint: string][] = [
  ['view', 'A table keeps the rows as they are now. A view runs its query each time, so it is always up to date.'],
  ['primary', 'No column is the key yet. PRIMARY KEY goes after its type.'],
  ['where', 'Without WHERE, it takes in every row.'],
];

/** For SQL that changes tables: the first thing that is not as it should be afterwards. */
function aboutChanges(solution: string, attempt: string, comparison?: ResultComparison): string | undefined {
  const lacking = DEFINING.find(([word]) => has(solution, word) && !has(attempt, word));
  if (lacking || !comparison) return lacking?.[1];
  const { shared, missing, extra, missingColumns, extraColumns } = comparison;
  if (missingColumns.length) return `There should be a column ${listed(missingColumns)}.`;
  if (extraColumns.length) return `The task does not ask for ${listed(extraColumns)}.`;
  const said = (cell: Cell | undefined) => cell ?? 'NULL';
  const [wanted] = missing.rows;
  const which = (row: Cell[] = []) => `${shared[0]?.name} is ${said(row[0])}`;
  if (!wanted) return `Afterwards there is one too many where ${which(extra.rows[0])}.`;
  const given = extra.rows.find(([first]) => first === wanted[0]);
  const at = wanted.findIndex((cell, i) => cell !== given?.[i]);
  return given
    ? `Where ${which(wanted)}, “${shared[at]?.name.replaceAll('_', ' ')}” should be ${said(wanted[at])}, and is ${said(given[at])}.`
    : `Afterwards there should be one where ${which(wanted)}.`;
}

function aboutDroppedRows(solution: string, attempt: string): string | undefined {
  if (has(solution, 'left') && has(attempt, 'join') && !has(attempt, 'left', 'right', 'full'))
    return 'JOIN drops the rows that have no match. Should they stay?';
  if (has(attempt, 'limit') && !has(solution, 'limit'))
    return 'LIMIT cuts off rows, even ones that tie with the last that it keeps.';
  if (has(solution, 'null', 'coalesce') && !has(attempt, 'null', 'coalesce'))
    return 'Think about NULL: a test on it is never true, so its row drops out.';
  return undefined;
}

function aboutConcepts(solution: string, attempt: string): string | undefined {
  const used = conceptsIn(attempt);
  const lacking = [...conceptsIn(solution).keys()].find(
    (name) => !used.has(name) && (name !== 'ORDER BY' || has(solution, 'limit')),
  );
  return lacking && CONCEPTS[lacking]?.[0];
}

function aboutRows(solution: string, comparison: ResultComparison): string {
  const [missing, extra] = [comparison.missing?.count ?? 0, comparison.extra?.count ?? 0];
  if (extra && !missing)
    return 'Every row that is wanted is there, and others too. What do the extra ones have in common?';
  if (missing && !extra) return 'Every row of yours is right, but some are missing. What do those have in common?';
  if (comparison.shared.length === 1 && missing + extra > 2 && has(solution, 'where') && !has(solution, 'group'))
    return 'Your query keeps other rows than the task asks for. Read its WHERE against the task.';
  return 'Set a missing row beside an extra one: which column differs, and how did you work it out?';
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
  if (same && !check)
    return has(attempt, 'order')
      ? (aboutDirection(solution, attempt) ?? 'Check what you sort by, and which way: DESC puts the highest first.')
      : 'Without ORDER BY, rows may come in any order.';
  const specific = [aboutBoundary, aboutFunctions, aboutMonths, aboutRounding, aboutDirection]
    .map((about) => about(solution, attempt))
    .find(Boolean);
  if (specific) return specific;
  if (check) return aboutChanges(solution, attempt, comparison);
  const isShort = Boolean(missing?.count) && !extra?.count;
  return (
    (isShort ? aboutDroppedRows(solution, attempt) : undefined) ??
    (unread.length ? `You will need ${listed(unread)} too.` : undefined) ??
    aboutConcepts(solution, attempt) ??
    (comparison && aboutRows(solution, comparison))
  );
}
