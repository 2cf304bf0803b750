import { sameName } from '../../sql/names';
import { aggregatesIn, expressionsOf, scopesOf } from '../../sql/scopes';
import { referencesIn } from '../../sql/tree';
import { isInteger, kindOf, type Cell } from '../../sql/types';
import { boundariesIn, edgesOf, valuesAround, type Boundary } from './boundaries';
import type { Sample, Variant } from './samples';

/** The share of rows kept, and of their values that become ties, boundary values and NULLs. */
const RECIPES: [keep: number, ties: number, edges: number, nulls: number][] = [
  [0.9, 0, 0.5, 0.2],
  [0.8, 0.8, 0, 0],
  [0.5, 0, 0, 0],
  [0.3, 0.5, 0.3, 0.2],
  [1, 0.95, 0.3, 0.15],
  [0.7, 0.3, 0.8, 0.1],
  [0.15, 0.3, 0.3, 0.4],
  [0.6, 0.5, 0.5, 0],
  [0.2, 1, 0, 0],
];
const LARGEST_GROUP = 1000;

/** The same numbers each time, so that a verdict never changes by chance. */
function seeded(seed: number) {
  return () => (seed = (Math.imul(seed, 1664525) + 1013904223) >>> 0) / 2 ** 32;
}

const keyOf = (row: Cell[], columns: number[]) =>
  columns.some((i) => row[i] === null) ? undefined : JSON.stringify(columns.map((i) => row[i]));

function withoutRepeats(rows: Cell[][], { unique }: Sample): Cell[][] {
  return unique.reduce((kept, columns) => {
    const seen = new Set<string | undefined>();
    return kept.filter(
      (row) => keyOf(row, columns) === undefined || (!seen.has(keyOf(row, columns)) && seen.add(keyOf(row, columns))),
    );
  }, rows);
}

/** Drops the rows that break a rule of the real data: a repeated key, or a link to nothing. */
export function lawful(samples: Sample[], variant: Variant): Variant {
  const kept = samples.map((sample, at) =>
    sample.links
      .filter(({ isComplete }) => isComplete)
      .reduce(
        (rows, { columns, target, references }) => {
          const parents = new Set([undefined, ...variant[target]!.map((row) => keyOf(row, references))]);
          return rows.filter((row) => parents.has(keyOf(row, columns)));
        },
        withoutRepeats(variant[at]!, sample),
      ),
  );
  return kept.flat().length === variant.flat().length ? kept : lawful(samples, kept);
}

function shaken(
  samples: Sample[],
  boundaries: Boundary[],
  [keep, ties, edges, nulls]: (typeof RECIPES)[number],
  random: () => number,
): Variant {
  const pick = <T>(from: T[]) => from[Math.floor(random() * from.length)];
  const shuffled = <T>(from: T[]) =>
    from
      .map((one) => [random(), one] as const)
      .sort(([a], [b]) => a - b)
      .map(([, one]) => one);
  const allColumns = samples.flatMap(({ columns }) => columns);
  const variant = samples.map((sample, at) => {
    // A table that others point at keeps more, so that some of its rows have no partner.
    const isParent = samples.some((other) => other !== sample && other.links.some(({ target }) => target === at));
    const count = Math.max(2, sample.rows.length * (isParent ? Math.sqrt(keep) : keep));
    const rows = shuffled(sample.rows)
      .slice(0, count)
      .map((row) => [...row]);
    for (const i of sample.used.filter((one) => !sample.keys.includes(one))) {
      const values = sample.rows.map((row) => row[i] ?? null).filter((value) => value !== null);
      const few = shuffled([...new Set(values)]).slice(0, ties === 1 ? 1 : 3);
      const around = edgesOf(boundaries, sample.columns[i]!, allColumns).filter(
        (value) => !value.startsWith('-') || values.some((one) => one.startsWith('-')),
      );
      // Links within one table are left alone, since a circle of them could run for ever.
      const mayTie =
        !sample.unique.some((set) => set.join() === String(i)) &&
        !sample.links.some(({ target, columns }) => target === at && columns.includes(i));
      for (const row of rows) {
        if (mayTie && random() < ties) row[i] = pick(few) ?? null;
        if (around.length && random() < (mayTie ? edges : edges / 3)) row[i] = pick(around)!;
        if (sample.nullable[i] && random() < nulls) row[i] = null;
      }
    }
    return withoutRepeats(rows, sample);
  });
  for (const [at, { links, nullable }] of samples.entries())
    for (const { columns, target, references, isComplete } of links) {
      const parents = new Map(variant[target]!.map((row) => [keyOf(row, references), row]));
      for (const row of variant[at]!) {
        const key = keyOf(row, columns);
        if (key === undefined || parents.has(key) || (!isComplete && random() < 0.2)) continue;
        const parent = target === at ? undefined : parents.set(key, pick(variant[target]!)!).get(key);
        columns.forEach(
          (column, i) => (row[column] = parent ? parent[references[i]!]! : nullable[column] ? null : row[column]!),
        );
      }
    }
  return lawful(samples, variant);
}

function copies({ columns, unique, links }: Sample, row: Cell[], count: number): Cell[][] {
  const fresh = unique.map((set) => set.find((i) => !links.some((link) => link.columns.includes(i))));
  return Array.from({ length: count }, (_, n) =>
    row.map((cell, i) =>
      !n || cell === null || !fresh.includes(i)
        ? cell
        : isInteger(columns[i]!.type)
          ? String(BigInt(cell) + BigInt(n))
          : `${cell} ${n + 1}`,
    ),
  );
}

/** One group whose count or total is at, or beside, a number that the solution compares with. */
function* groupsAtBoundaries(samples: Sample[], boundaries: Boundary[], solution: string): Generator<Variant> {
  const figures = scopesOf(solution).flatMap(({ query }) => expressionsOf(query).flatMap(aggregatesIn));
  const measured = figures.flatMap((call) => (call.name === 'count' ? [] : referencesIn(call.arguments)));
  const children = samples.filter(
    (sample, at) => !samples.some((other) => other !== sample && other.links.some(({ target }) => target === at)),
  );
  for (const boundary of boundaries.filter(({ literal }) => literal.kind === 'number')) {
    const limit = Math.round(Number(boundary.literal.value));
    for (const child of children.filter(({ rows }) => rows.length)) {
      const group = (count: number) =>
        samples.map((sample) =>
          sample === child ? copies(child, child.passing ?? child.rows[0]!, count) : sample.rows,
        );
      for (const count of figures.some(({ name }) => name === 'count') ? [limit, limit - 1, limit + 1] : [])
        if (count > 0 && count <= LARGEST_GROUP) yield lawful(samples, group(count));
      for (const place of measured.length ? [0, 2, 3] : []) {
        const moved = samples.map(({ columns, keys }, at) =>
          group(1)[at]!.map((row) =>
            row.map((cell, i) => {
              const isMeasured =
                kindOf(columns[i]!.type) === 'number' &&
                !keys.includes(i) &&
                measured.some(({ name }) => sameName(name, columns[i]!.name));
              const value = isMeasured ? valuesAround(boundary, columns[i]!)[place] : undefined;
              return value && (limit < 0 || !value.startsWith('-')) ? value : cell;
            }),
          ),
        );
        yield lawful(samples, moved);
      }
    }
  }
}

/** Other data that the tables could have held: fewer rows in another order, with ties, repeats, NULLs and boundary values. */
export function variantsOf(samples: Sample[], solution: string): Variant[] {
  const boundaries = boundariesIn(solution);
  const random = seeded(7);
  return [
    ...RECIPES.map((recipe) => shaken(samples, boundaries, recipe, random)),
    ...[...groupsAtBoundaries(samples, boundaries, solution)].slice(0, 12),
  ];
}
