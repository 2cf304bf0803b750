import { distance } from 'fastest-levenshtein';
import { is, isName, lex, type Token } from '../../sql/lexer';
import { findByName, sameName } from '../../sql/names';
import { plainName, quoteText } from '../../sql/quote';
import { aggregatesIn, expressionsOf, scopesOf } from '../../sql/scopes';
import { applyEdits, referencesIn, spanOf, split, textAt, type Edit, type Span } from '../../sql/tree';
import type { Column } from '../../sql/types';
import { visibleAt } from '../../sql/visible-columns';
import { listed, quoted } from '../../text/wording';
import { folded } from '../../text/words';

export interface Mistake {
  span: Span;
  explanation: string;
  fixes: { label: string; sql: string }[];
}

interface Case {
  sql: string;
  error: string;
  tokens: Token[];
  /** Where DuckDB's caret points, or -1. */
  at: number;
  tables: { name: string; columns: Column[] }[];
}

const fix = (sql: string, label: string, ...edits: Edit[]) => ({ label, sql: applyEdits(sql, edits) });

function nearest(name: string, names: string[]): string | undefined {
  const key = (text: string) => folded(text).replaceAll(' ', '');
  const cost = (other: string) =>
    key(other).length > 3 && key(name).length > 3 && (key(other).includes(key(name)) || key(name).includes(key(other)))
      ? 2
      : distance(key(name), key(other));
  const best = names.toSorted((a, b) => cost(a) - cost(b))[0];
  return best !== undefined && cost(best) <= Math.max(name.length > 3 ? 2 : 1, name.length / 3) ? best : undefined;
}

/** The occurrence of a name that the error points at, or else its first. */
function occurrence({ tokens, at }: Case, name: string): Token | undefined {
  const named = tokens.filter((token) => isName(token) && sameName(token.value, name));
  return named.find((token) => token.end > at) ?? named[0];
}

const scopeAt = (sql: string, offset: number) =>
  scopesOf(sql).findLast(({ query }) => query.start <= offset && offset < query.end);

function top({ sql, tokens }: Case): Mistake | undefined {
  const i = tokens.findIndex(
    (token, n) =>
      is(token, 'top') &&
      is(tokens[n - 1], 'select', 'distinct') &&
      tokens[n + (is(tokens[n + 1], '(') ? 2 : 1)]?.kind === 'number',
  );
  if (i < 0) return undefined;
  const length = is(tokens[i + 1], '(') ? 4 : 2;
  const [span, count] = [spanOf(tokens.slice(i, i + length)), tokens[i + length / 2]!.value];
  const end = scopeAt(sql, span.start)?.query.end ?? sql.length;
  return {
    span,
    explanation: 'TOP belongs to other databases. Here, LIMIT goes at the end of the query.',
    fixes: [
      fix(
        sql,
        `Use LIMIT ${count}`,
        { start: span.start, end: tokens[i + length]?.start ?? span.end, text: '' },
        { start: end, end, text: `\nLIMIT ${count}` },
      ),
    ],
  };
}

function unknownColumn(given: Case): Mistake | undefined {
  const { sql, error, tokens, tables } = given;
  const name =
    /Referenced column "?(.+?)"? (?:was )?not found|does not have a column named "(.+)"|column (\S+) must appear/
      .exec(error)
      ?.slice(1)
      .find(Boolean);
  const token = name && occurrence(given, name);
  if (!token) return undefined;
  const i = tokens.indexOf(token);
  const sources = visibleAt(sql, token.start, tables).filter(
    ({ label }) => !is(tokens[i - 1], '.') || sameName(label, tokens[i - 2]!.value),
  );
  const columns = sources.flatMap((source) => source.columns);
  if (findByName(columns, name)) return undefined;
  const guess = nearest(
    name,
    columns.map((column) => column.name),
  );
  const compared =
    is(tokens[i - 1], '=', '<>', '!=', 'like', 'ilike', 'then', 'else') ||
    is(
      tokens.slice(0, i).findLast((other) => !is(other, ',', '(') && other.kind !== 'name' && other.kind !== 'text'),
      'in',
    );
  const value = token.kind === 'name' ? token.value : textAt(sql, token);
  const asText = fix(sql, `Use ${quoteText(value)}`, { ...token, text: quoteText(value) });
  const asColumn = guess ? [fix(sql, `Use ${plainName(guess)}`, { ...token, text: plainName(guess) })] : [];
  if (compared && (token.kind === 'name' || !guess)) {
    const explanation =
      token.kind === 'name'
        ? 'Double quotes name a column. A text value takes single quotes.'
        : `There is no column ${quoted(value)}. A text value takes single quotes.`;
    return { span: token, explanation, fixes: [asText, ...asColumn] };
  }
  return {
    span: token,
    explanation: `There is no column ${quoted(value)}${
      guess || !columns.length
        ? ''
        : `. The columns are ${listed(
            columns.map((column) => column.name),
            8,
          )}`
    }.`,
    fixes: asColumn,
  };
}

function unknownName(given: Case): Mistake | undefined {
  const [, kind, name] = /(Table|Function) with name (.+) does not exist/.exec(given.error) ?? [];
  const token = name && occurrence(given, name);
  if (!token) return undefined;
  const guess = nearest(
    name,
    kind === 'Table'
      ? given.tables.map((table) => table.name)
      : (/Did you mean "(.+)"/.exec(given.error)?.slice(1) ?? []),
  );
  return {
    span: token,
    explanation: `There is no ${kind!.toLowerCase()} ${quoted(name)}.`,
    fixes: guess ? [fix(given.sql, `Use ${plainName(guess)}`, { ...token, text: plainName(guess) })] : [],
  };
}

function ungrouped(given: Case): Mistake | undefined {
  const { sql, error } = given;
  const name = /column "?(.+?)"? must appear in the GROUP BY/.exec(error)?.[1];
  const token = name && occurrence(given, name);
  const query = token && scopeAt(sql, token.start)?.query;
  if (!token || !query || query.body.kind !== 'select') return undefined;
  const { items, group, where, from } = query.body;
  const item = items.find(
    ({ expression }) =>
      !aggregatesIn(expression).length && referencesIn(expression).some((reference) => sameName(reference.name, name)),
  );
  const key = textAt(
    sql,
    item?.expression ??
      expressionsOf(query)
        .flatMap(referencesIn)
        .find((reference) => reference.end === token.end) ??
      token,
  );
  const end = (group ?? where ?? from ?? query).end;
  return {
    span: token,
    explanation: `Each row of the result stands for a group, and a group may hold many values of ${name}. Group by it too, or wrap it in a function such as max().`,
    fixes: [fix(sql, `Add ${key} to GROUP BY`, { start: end, end, text: group ? `, ${key}` : `\nGROUP BY ${key}` })],
  };
}

function aggregateInWhere({ sql, error }: Case): Mistake | undefined {
  if (!/WHERE clause cannot contain aggregates/.test(error)) return undefined;
  for (const {
    query: { body },
  } of scopesOf(sql)) {
    if (body.kind !== 'select' || !body.where) continue;
    const { where, group, having, items } = body;
    const totals = items.filter((item) => item.alias && aggregatesIn(item.expression).length);
    const tests = split(where.nodes, 'or').length > 1 ? [where.nodes] : split(where.nodes, 'and');
    const moved = tests.filter(
      (test) =>
        aggregatesIn(test).length ||
        referencesIn(test).some(({ name }) => totals.some(({ alias }) => sameName(alias!, name))),
    );
    if (!moved.length) continue;
    const joined = (parts: typeof tests) => parts.map((test) => textAt(sql, test)).join(' AND ');
    const kept = joined(tests.filter((test) => !moved.includes(test)));
    const explanation = 'WHERE looks at one row at a time, before anything is counted or added up.';
    const span = spanOf(moved[0]!);
    if (!group && !items.some((item) => aggregatesIn(item.expression).length)) {
      const edits = aggregatesIn(where.nodes).map((call) => ({
        ...call,
        text: `(SELECT ${textAt(sql, call)} ${textAt(sql, body.from!)}${kept && ` WHERE ${kept}`})`,
      }));
      return {
        span,
        explanation: `${explanation} Work that figure out in a subquery.`,
        fixes: [fix(sql, 'Use a subquery', ...edits)],
      };
    }
    const end = (having ?? group ?? where).end;
    const rest = textAt(sql, { start: where.end, end }).trim();
    const both = having
      ? `${textAt(sql, { start: where.end, end: having.start }).trim()}\nHAVING (${textAt(sql, having.nodes)}) AND (${joined(moved)})`
      : `${rest}\nHAVING ${joined(moved)}`;
    return {
      span,
      explanation: `${explanation} A test on a total goes in HAVING.`,
      fixes: [
        fix(sql, 'Move it to HAVING', { start: where.start, end, text: `${kept && `WHERE ${kept}\n`}${both.trim()}` }),
      ],
    };
  }
  return undefined;
}

function ambiguous({ sql, error, tokens, tables, at }: Case): Mistake | undefined {
  const name = /Ambiguous reference to column name "(.+?)"/.exec(error)?.[1];
  const bare = tokens.filter(
    (token, i) =>
      isName(token) && sameName(token.value, name ?? '') && !is(tokens[i - 1], '.', 'as') && !is(tokens[i + 1], '.'),
  );
  const token = bare.find((one) => one.end > at) ?? bare[0];
  if (!name || !token) return undefined;
  const owners = visibleAt(sql, token.start, tables)
    .filter(({ columns }) => findByName(columns, name))
    .map(({ label }) => `${plainName(label)}.${textAt(sql, token)}`);
  return {
    span: token,
    explanation: `More than one table here has a column ${quoted(name)}. Say which you mean.`,
    fixes: owners.slice(0, 3).map((text) => fix(sql, `Use ${text}`, { ...token, text })),
  };
}

/** DuckDB quotes the line, shortened if it is long, with a caret under the place. */
function caretAt(sql: string, error: string): number {
  const [, label = '', number, shown = '', indent = ''] = /^(LINE +(\d+): )(.*)\n( *)\^/m.exec(error) ?? [];
  if (!number) return -1;
  const lines = sql.split('\n');
  const from = shown.slice(indent.length - label.length).replace(/\.\.\.$/, '');
  const column = shown.startsWith('...')
    ? (lines[Number(number) - 1]?.indexOf(from) ?? 0)
    : indent.length - label.length;
  return lines.slice(0, Number(number) - 1).reduce((sum, line) => sum + line.length + 1, 0) + Math.max(0, column);
}

/** Puts an engine error in plain words, with its place and, for the usual slips, the corrected SQL. */
export function explainMistake(sql: string, error: string, tables: Case['tables']): Mistake {
  const given = { sql, error, tables, tokens: lex(sql), at: caretAt(sql, error) };
  for (const recognise of [top, unknownColumn, unknownName, ungrouped, aggregateInWhere, ambiguous]) {
    const mistake = recognise(given);
    if (mistake) return mistake;
  }
  const span = (given.at >= 0
    ? given.tokens.find((token) => token.end > given.at)
    : /ends before/.test(error)
      ? given.tokens.at(-1)
      : given.tokens[0]) ?? { start: 0, end: sql.length };
  const near = /syntax error at or near "(.*)"/.exec(error)?.[1];
  const plain = error.split('\n')[0]!.replace(/^[\w ]+ Error: (.)/, (_, first: string) => first.toUpperCase());
  return {
    span,
    explanation: near
      ? `Something is missing or out of place at ${quoted(near)}. Look just before it for a comma, bracket or keyword.`
      : plain,
    fixes: [],
  };
}
