import { is } from '../../sql/lexer';
import { findByName, sameName } from '../../sql/names';
import { joinsBy, type FromItem } from '../../sql/parse';
import { plainName } from '../../sql/quote';
import { aggregatesIn, groupKeys, labelOf } from '../../sql/scopes';
import { asReference, isSubquery, referencesIn, runs, spanOf, split, type Node } from '../../sql/tree';
import { counted, listed } from '../../text/wording';
import type { Check } from './checked-query';

const allowsForNull = (test: Node[]) =>
  [...runs(test)].flat().some((node) => is(node, 'null', 'coalesce', 'ifnull', 'distinct'));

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
    // CROSS JOIN says that every pairing is meant, and a column compared with itself has a warning of its own.
    const sides = split(source.on ?? [], '=').map((side) => checked.text(side));
    const deliberate = joinsBy(source, 'cross') || (sides.length === 2 && sameName(sides[0]!, sides[1]!));
    if (
      source.using ||
      joinsBy(source, 'natural', 'positional') ||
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
    const [key] = checked.keysBetween(large[0]!, large[1]!);
    const { where, from } = select;
    const edit = where
      ? { ...where, text: `WHERE ${key} AND (${checked.text(where.nodes)})` }
      : { start: from!.end, end: from!.end, text: `\nWHERE ${key}` };
    yield checked.warning(
      'no-join-condition',
      `Nothing says which rows of ${listed(large.map(checked.nameOf))} belong together, so every row of one is paired with every row of the other.`,
      key && `Match them by ${key}`,
      edit,
    );
  }
};

export const wrongKey: Check = async function* (checked) {
  const sources = checked.select?.sources ?? [];
  for (const [i, source] of sources.entries()) {
    const keys = sources.slice(0, i).flatMap((other) => checked.keysBetween(other, source));
    if (source.join.includes('natural')) {
      const before = (await Promise.all(sources.slice(0, i).map((other) => checked.columnsOf(other)))).flat();
      const shared = (await checked.columnsOf(source))
        .filter(({ name }) => findByName(before, name))
        .map(({ name }) => name);
      const others = shared.filter(
        (name) => !keys.some((key) => key.toLowerCase().includes(`.${plainName(name).toLowerCase()}`)),
      );
      if (keys[0] && others.length)
        yield checked.warning(
          'join-key',
          `NATURAL JOIN matches every column of the same name, so ${listed(others)} must be equal too. The tables are linked by ${keys[0]}.`,
          `Use ON ${keys[0]}`,
          {
            ...source,
            text: `${source.join
              .filter((word) => word !== 'natural')
              .join(' ')
              .toUpperCase()} ${checked.text(source.nodes)} ON ${keys[0]}`,
          },
        );
    }
    const sides = split(source.on ?? [], '=').map(asReference);
    const found =
      sides.length === 2 && sides.every(Boolean) ? await Promise.all(sides.map((side) => checked.resolve(side!))) : [];
    const [a, b] = found;
    if (!a || !b || a.source === b.source || sameName(a.source.table ?? '', b.source.table ?? '')) continue;
    const between = checked.keysBetween(a.source, b.source);
    const isDeclared = between.some((key) =>
      [a, b].every(({ source: own, column }) =>
        key
          .toLowerCase()
          .split(/ = | and /)
          .includes(`${plainName(labelOf(own))}.${plainName(column.name)}`.toLowerCase()),
      ),
    );
    // Joining one table's own id to another's is the usual slip. Other columns may well be meant.
    const joinsIds = [a, b].every(({ source: own, column }) => checked.isOwnKey(own, column.name));
    if (between[0] && !isDeclared && joinsIds)
      yield checked.warning(
        'join-key',
        `${checked.text(source.on)} is not the key that links these tables, so it pairs rows whose numbers only happen to be equal. They are linked by ${between[0]}.`,
        `Use ${between[0]}`,
        { ...spanOf(source.on!), text: between[0] },
      );
  }
};

export const leftJoinMisused: Check = async function* (checked) {
  const { sources = [], where, group, items = [] } = checked.select ?? {};
  for (const source of sources.filter(({ join, on, using }) => join.includes('left') && (on ?? using))) {
    const [from, name] = [checked.sql.slice(checked.select!.from!.start, source.start), checked.nameOf(source)];
    const alone = `SELECT 1 ${from} ANTI JOIN ${checked.sql.slice(source.nodes[0]!.start, source.end)}`;
    const tests = where && split(where.nodes, 'or').length === 1 ? split(where.nodes, 'and') : [];
    const onIt = [];
    for (const test of tests) if ((await checked.sourcesOf(referencesIn(test))).includes(source)) onIt.push(test);
    const undoing = onIt.filter((test) => !allowsForNull(test));
    const star = items
      .flatMap(({ expression }) => aggregatesIn(expression))
      .find((call) => call.name === 'count' && !call.filter && ['*', '1', ''].includes(checked.text(call.arguments)));
    const counts =
      star &&
      group &&
      !onIt.length &&
      !(await checked.sourcesOf(groupKeys(checked.select!).flatMap(referencesIn))).includes(source);
    const unmatched =
      (undoing.length || counts) && (await checked.describe(alone)).length && (await checked.count(alone));
    if (!unmatched) continue;
    const [rows, joined] = [
      `${counted(unmatched, 'row')} of ${checked.nameOf(sources[0]!)}`,
      (some: Node[][]) => some.map((test) => checked.text(test)).join(' AND '),
    ];
    if (undoing.length) {
      const kept = joined(tests.filter((test) => !undoing.includes(test)));
      yield checked.warning(
        'left-join',
        `WHERE undoes the LEFT JOIN: ${rows} with no match in ${name} cannot pass ${checked.text(undoing[0])}, and drop out. A test in ON keeps them.`,
        source.on && 'Move it to ON',
        { ...where!, text: kept && `WHERE ${kept}` },
        { start: source.end, end: source.end, text: ` AND ${joined(undoing)}` },
      );
      continue;
    }
    const own = [];
    for (const reference of referencesIn(source.on ?? []))
      if ((await checked.resolve(reference))?.source === source) own.push(checked.text(reference));
    const key = own[0] ?? `${plainName(labelOf(source))}.${plainName(source.using?.[0] ?? '')}`;
    const looksUp = checked.isOwnKey(source, key.replace(/^.*\.|"/g, ''));
    if (!looksUp)
      yield checked.warning(
        'left-join',
        `${rows} with no match in ${name} count as 1, since count(*) counts rows. count(${key}) gives them 0.`,
        `Use count(${key})`,
        { ...star!, text: `count(${key})` },
      );
  }
};
