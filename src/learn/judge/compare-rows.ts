import type { ResultComparison } from '../../analysis/compare-results';
import { sameName } from '../../sql/names';
import type { Cell } from '../../sql/types';
import { decimalsOf, isNumeric, plainColumns, scaled, withMonthsJoined } from './equal-values';
import type { Rows } from './task';
import { fitsTies, type Ties } from './ties';

/** Which differences in how values are shown still make an honest answer. */
export interface Leeway {
  exact: boolean;
  rounding: boolean;
  percent: boolean;
}

type Reading = (cells: Cell[]) => Cell[];

/** An expected column's partner, and how to read each so that they agree. */
interface Pair {
  given: number;
  readExpected: Reading;
  readGiven: Reading;
}

const SHOWN = 20;
const MOST_PAIRINGS = 24;

const asItIs: Reading = (cells) => cells;
const inAnyOrder = (cells: Cell[]) => JSON.stringify(cells.toSorted());
const keysOf = (columns: Cell[][]) =>
  (columns[0] ?? []).map((_, row) => JSON.stringify(columns.map((cells) => cells[row])));

function agreement(expected: Cell[], given: Cell[], { rounding, percent }: Leeway): Omit<Pair, 'given'> | undefined {
  const ways: [Reading, Reading][] = [[asItIs, asItIs]];
  for (const factor of [expected, given].every((cells) => cells.every(isNumeric))
    ? percent
      ? [1, 100, 0.01]
      : [1]
    : []) {
    ways.push([(cells) => scaled(cells, factor), asItIs]);
    if (rounding)
      ways.push(
        [(cells) => scaled(cells, factor, Math.max(1, decimalsOf(given))), asItIs],
        [asItIs, (cells) => scaled(cells, 1 / factor, Math.max(1, decimalsOf(expected)))],
      );
  }
  const way = ways.find(([left, right]) => inAnyOrder(left(expected)) === inAnyOrder(right(given)));
  return way && { readExpected: way[0], readGiven: way[1] };
}

/** Every way to give each expected column a partner with its values, or none where there is no such partner. */
function* pairings(options: Pair[][], taken: (Pair | undefined)[] = []): Generator<(Pair | undefined)[]> {
  if (taken.length === options.length) return yield taken;
  const free = options[taken.length]!.filter(({ given }) => !taken.some((pair) => pair?.given === given));
  for (const pair of free.length ? free : [undefined]) yield* pairings(options, [...taken, pair]);
}

/** The places of the keys that the other list cannot match one for one. */
function unmatched(keys: string[], others: string[]): number[] {
  const left = new Map<string, number>();
  for (const key of others) left.set(key, (left.get(key) ?? 0) + 1);
  return [...keys.keys()].filter((i) => left.set(keys[i]!, (left.get(keys[i]!) ?? 0) - 1).get(keys[i]!)! < 0);
}

function compareAs(
  expected: Rows,
  given: Rows,
  found: (Pair | undefined)[],
  plain: [Cell[][], Cell[][]],
  leeway: Leeway,
  ties?: Ties,
): ResultComparison {
  const pairs = [...found];
  const isFree = (j: number) => !pairs.some((pair) => pair?.given === j);
  const byName = (i: number, j: number) => sameName(expected.columns[i]!.name, given.columns[j]!.name);
  for (const fits of expected.columns.length === given.columns.length ? [byName, () => true] : [byName])
    for (const i of pairs.keys()) {
      const j = given.columns.findIndex((_, k) => isFree(k) && fits(i, k));
      if (j >= 0) pairs[i] ??= { given: j, readExpected: asItIs, readGiven: asItIs };
    }
  const shared = pairs.flatMap((pair, i) => (pair ? { ...pair, expected: i } : []));
  const expectedKeys = (columns: Cell[][]) => keysOf(shared.map((pair) => pair.readExpected(columns[pair.expected]!)));
  const [left, right] = [expectedKeys(plain[0]), keysOf(shared.map((pair) => pair.readGiven(plain[1][pair.given]!)))];
  const fits = (inOrder: boolean) =>
    ties !== undefined &&
    left.length === right.length &&
    fitsTies(ties, (rows) => expectedKeys(plainColumns(rows, leeway.exact)), right, inOrder);
  const isTied = fits(false);
  const only = (keys: string[], others: string[], { rows }: Rows, side: 'expected' | 'given') => {
    const places = isTied ? [] : unmatched(keys, others);
    return {
      count: places.length,
      rows: places.slice(0, SHOWN).map((row) => shared.map((pair) => rows[row]![pair[side]] ?? null)),
    };
  };
  const [missing, extra] = [only(left, right, expected, 'expected'), only(right, left, given, 'given')];
  const same = shared.length > 0 && missing.count + extra.count === 0;
  return {
    same,
    sameOrder: same && (left.every((key, i) => key === right[i]) || fits(true)),
    shared: shared.map((pair) => expected.columns[pair.expected]!),
    missingColumns: expected.columns.filter((_, i) => !pairs[i]).map(({ name }) => name),
    extraColumns: given.columns.filter((_, j) => isFree(j)).map(({ name }) => name),
    missing,
    extra,
  };
}

/** Compares by values: the columns' names and order do not count. With `ties`, rows that tie may come in any order, and any of them may make the cut. */
export function compareRows(wanted: Rows, got: Rows, leeway: Leeway, ties?: Ties): ResultComparison {
  const fitted = (rows: Rows, other: Rows) =>
    (!leeway.exact && rows.columns.length === other.columns.length + 1 && withMonthsJoined(rows)) || rows;
  const [expected, given] = [fitted(wanted, got), fitted(got, wanted)];
  const plain: [Cell[][], Cell[][]] = [plainColumns(expected, leeway.exact), plainColumns(given, leeway.exact)];
  const options = plain[0].map((cells) =>
    plain[1].flatMap((others, j) => {
      const way = agreement(cells, others, leeway);
      return way ? { given: j, ...way } : [];
    }),
  );
  const tried: ResultComparison[] = [];
  for (const pairs of pairings(options)) {
    const comparison = compareAs(expected, given, pairs, plain, leeway, expected === wanted ? ties : undefined);
    if (comparison.sameOrder) return comparison;
    if (tried.push(comparison) === MOST_PAIRINGS) break;
  }
  return tried.find(({ same }) => same) ?? tried[0]!;
}
