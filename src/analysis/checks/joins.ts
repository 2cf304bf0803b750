import { is } from '../../sql/lexer';
import type { FromItem } from '../../sql/parse';
import { quoteName } from '../../sql/quote';
import { aggregatesIn, groupKeys, labelOf } from '../../sql/scopes';
import { applyEdits, isSubquery, referencesIn, runs, spanOf, split, type Node } from '../../sql/tree';
import { clipped, listed } from '../../text/wording';
import type { Check } from './checked-query';

/** Numbers the rows of the tables being summed, and looks for a number that the joins repeat within a group. */
export const fanOut: Check = async function* (checked) {
  const { select, scope, sql } = checked;
  if (!select?.from || select.sources.length < 2) return;
  const calls = [select.select, select.having, scope.query.order].flatMap((clause) =>
    aggregatesIn(clause?.nodes ?? []),
  );
  const seen = new Set<string>();
  for (const call of calls.filter(
    ({ name, arguments: [first] }) => ['sum', 'avg', 'mean'].includes(name) && !is(first, 'distinct'),
  )) {
    // sum(CASE WHEN … THEN 1 END) counts joined rows, whichever table its condition looks at.
    const counts =
      is(call.arguments[0], 'case') &&
      call.arguments.every((node, i) => !is(node, 'then', 'else') || call.arguments[i + 1]?.kind === 'number');
    const sources = await checked.sourcesOf(referencesIn(call.arguments));
    const labels = sources.map(labelOf);
    if (
      counts ||
      !sources.length ||
      sources.length === select.sources.length ||
      labels.includes('') ||
      seen.has(labels.join())
    )
      continue;
    seen.add(labels.join());
    const numbered = sources.map((source) => ({
      ...spanOf(source.nodes),
      text: `(SELECT *, row_number() OVER () AS _quern_row FROM ${checked.text(source.nodes)}) AS ${quoteName(labelOf(source))}`,
    }));
    const from = applyEdits(sql.slice(0, select.from.end), numbered).slice(select.from.start);
    const keys = [
      ...groupKeys(select).map((key) => checked.text(key)),
      ...labels.map((label) => `${quoteName(label)}._quern_row`),
    ];
    const repeats = `SELECT count(${checked.text(call.arguments)}) ${call.filter ? `FILTER ${checked.text(call.filter)}` : ''} AS times ${from}\n${checked.text(select.where)}
      GROUP BY ${keys.join(', ')} HAVING ${quoteName(labels[0]!)}._quern_row IS NOT NULL`;
    const times = (await checked.rows<[number | null]>(`SELECT max(times) FROM (${repeats})`))[0]?.[0] ?? 0;
    if (times > 1) {
      const effect = call.name === 'sum' ? 'adds the same value more than once' : 'gives those rows extra weight';
      const text = `The join repeats rows of ${listed(sources.map(checked.nameOf))}, up to ${times.toLocaleString('en-US')} times, so ${clipped(checked.text(call), 50)} ${effect}.`;
      yield { check: 'fan-out', text };
    }
  }
};

/** Names in subqueries count too, since a correlated one can be what ties two tables together. */
const allReferences = (nodes: Node[]): ReturnType<typeof referencesIn> => [
  ...referencesIn(nodes),
  ...[...runs(nodes)]
    .flat()
    .filter(isSubquery)
    .flatMap((group) => allReferences(group.nodes).filter((reference) => reference.qualifier)),
];

export const missingCondition: Check = async function* (checked) {
  const { select } = checked;
  if (!select || select.sources.length < 2) return;
  const { sources } = select;
  const island = new Map(sources.map((source, i) => [source, i]));
  const tie = (tied: FromItem[]) => {
    const islands = tied.map((source) => island.get(source));
    for (const [source, at] of island) if (islands.includes(at)) island.set(source, Math.min(...(islands as number[])));
  };
  for (const [i, source] of sources.entries()) {
    // Crossing with a list, a series or a CTE is how grids and shares are made, and is meant.
    const deliberate =
      source.join === 'cross join' &&
      [source, sources[i - 1]!].some(({ table }) => !table || checked.scope.ctes.includes(table));
    if (
      source.using ||
      /natural|positional/.test(source.join) ||
      deliberate ||
      !(await checked.columnsOf(source)).length
    )
      tie(sources.slice(0, i + 1));
  }
  for (const condition of [select.where?.nodes ?? [], ...sources.map((source) => source.on ?? [])].flatMap((nodes) =>
    split(nodes, 'and'),
  )) {
    tie(await checked.sourcesOf(allReferences(condition)));
  }
  const large: FromItem[] = [];
  if (new Set(island.values()).size > 1) {
    for (const source of sources) {
      const isNew = !large.some((other) => island.get(other) === island.get(source));
      if (isNew && (await checked.count(`FROM ${checked.text(source.nodes)} LIMIT 2`)) === 2) large.push(source);
    }
  }
  if (large.length > 1) {
    yield {
      check: 'no-join-condition',
      text: `Nothing says which rows of ${listed(large.map(checked.nameOf))} belong together, so every row of one is paired with every row of the other.`,
    };
  }
};
