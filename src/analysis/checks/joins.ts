import type { FromItem } from '../../sql/parse';
import { isSubquery, referencesIn, runs, split, type Node } from '../../sql/tree';
import { listed } from '../../text/wording';
import type { Check } from './checked-query';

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
