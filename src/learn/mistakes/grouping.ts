import { is, type Token } from '../../sql/lexer';
import { sameName } from '../../sql/names';
import type { Select } from '../../sql/parse';
import { aggregatesIn, expressionsOf, scopesOf } from '../../sql/scopes';
import {
  callsIn,
  isSubquery,
  nest,
  referencesIn,
  spanOf,
  split,
  textAt,
  type Edit,
  type Group,
  type Node,
} from '../../sql/tree';
import { allRuns, fix, insertion, occurrence, replaced, scopeAt, type Case, type Mistake, type Rule } from './mistake';

export function ungrouped(given: Case): Mistake | undefined {
  const { sql, error } = given;
  const name = /column "?(.+?)"? must appear in the GROUP BY/.exec(error)?.[1];
  const token = name && occurrence(given, name);
  const query = token && scopeAt(sql, token.start)?.query;
  if (!token || !query || query.body.kind !== 'select') return undefined;
  const extreme = rowOfExtreme(sql, query.body, token);
  if (extreme) return extreme;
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

export function aggregateInWhere({ sql, error }: Case): Mistake | undefined {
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

/** "Name, max(length)" wants the row that has the highest value, which no GROUP BY gives. */
function rowOfExtreme(sql: string, { items, from, where, group }: Select, token: Token): Mistake | undefined {
  const [call, another] = items.flatMap(({ expression }) => aggregatesIn(expression));
  if (group || !from || another || !call || !/^(max|min)$/.test(call.name)) return undefined;
  const [value, end] = [textAt(sql, call.arguments), call.name === 'max' ? 'highest' : 'lowest'];
  const test = `${value} = (SELECT ${textAt(sql, call)} ${textAt(sql, [from, where ?? from])})`;
  const filter = where
    ? { ...where, text: `WHERE (${textAt(sql, where.nodes)}) AND ${test}` }
    : insertion(from.end, `\nWHERE ${test}`);
  return {
    span: token,
    explanation: `${textAt(sql, call)} is one figure for all the rows, and does not say which ${textAt(sql, token)} it came from. To get the row with the ${end} ${value}, compare with a subquery, or sort with ORDER BY and keep one with LIMIT 1.`,
    fixes: [fix(sql, `Find the row with the ${end} ${value}`, { ...call, text: value }, filter)],
  };
}

export const nestedAggregates: Rule = ({ sql, error }) => {
  if (!/aggregate function calls cannot be nested/i.test(error)) return undefined;
  for (const {
    query: { body },
  } of scopesOf(sql)) {
    const outer =
      body.kind === 'select'
        ? aggregatesIn(body.select?.nodes ?? []).filter((call) => aggregatesIn(call.arguments).length)
        : [];
    if (body.kind !== 'select' || !outer[0]) continue;
    const inner = outer.map((call, i) => ({
      call: aggregatesIn(call.arguments)[0]!,
      name: outer.length > 1 ? `per_group_${i + 1}` : 'per_group',
    }));
    const groups = `(SELECT ${inner.map(({ call, name }) => `${textAt(sql, call)} AS ${name}`).join(', ')} ${sql.slice(body.from?.start, body.end)})`;
    return {
      span: outer[0],
      explanation: `One aggregate cannot go inside another. Work out ${textAt(sql, inner[0]!.call)} for each group in a subquery, then take the ${outer[0].name} of those.`,
      fixes:
        body.group && body.from
          ? [
              fix(sql, 'Use a subquery', ...inner.map(({ call, name }) => ({ ...call, text: name })), {
                start: body.from.start,
                end: body.end,
                text: `FROM ${groups}`,
              }),
            ]
          : [],
    };
  }
  return undefined;
};

export const windowInFilter: Rule = ({ sql, error }) => {
  if (!/(WHERE|HAVING) clause cannot contain window/.test(error)) return undefined;
  for (const {
    query: { body },
  } of scopesOf(sql)) {
    if (body.kind !== 'select') continue;
    const hasWindow = (nodes: Node[]) => callsIn(nodes).some(({ windowed }) => windowed);
    const usesWindow = (test: Node[]) =>
      hasWindow(test) ||
      referencesIn(test).some(({ name }) =>
        body.items.some(({ alias, expression }) => sameName(alias ?? '', name) && hasWindow(expression)),
      );
    const clause = [body.where, body.having].find((one) => one && usesWindow(one.nodes));
    if (!clause) continue;
    const tests = split(clause.nodes, 'or').length > 1 ? [clause.nodes] : split(clause.nodes, 'and');
    const [moved, kept] = [true, false].map((wanted) =>
      tests
        .filter((test) => usesWindow(test) === wanted)
        .map((test) => textAt(sql, test))
        .join(' AND '),
    );
    const keyword = clause === body.where ? 'WHERE' : 'HAVING';
    return {
      span: clause,
      explanation: `${keyword} is applied before window functions are worked out. QUALIFY tests them afterwards, as a subquery would.`,
      fixes: [
        fix(
          sql,
          'Use QUALIFY',
          { ...clause, text: kept && `${keyword} ${kept}` } as Edit,
          insertion(body.end, `\nQUALIFY ${moved}`),
        ),
      ],
    };
  }
  return undefined;
};

export const manyValues: Rule = (given) => {
  if (!/More than one row returned by a subquery/.test(given.error)) return undefined;
  const explanation = 'This subquery gives several rows, where there is room for one value.';
  for (const run of allRuns(nest(given.sql))) {
    const at = run.findIndex(
      (node, i) =>
        is(node, '=', '<>', '!=') && isSubquery(run[i + 1]) && !aggregatesIn((run[i + 1] as Group).nodes).length,
    );
    if (at >= 0)
      return replaced(
        given,
        run[at]!,
        is(run[at], '=') ? 'IN' : 'NOT IN',
        `${explanation} IN compares with a whole list.`,
      );
  }
  return {
    span: allRuns(nest(given.sql)).flat().find(isSubquery) ?? given.tokens[0]!,
    explanation: `${explanation} Narrow it with WHERE, or reduce it with an aggregate.`,
    fixes: [],
  };
};
