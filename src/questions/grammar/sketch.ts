import type { Chart } from '../../catalog/chart';
import {
  same,
  withoutRepeats,
  type Condition,
  type Field,
  type Figure,
  type GroupCondition,
  type Grouping,
  type Reading,
} from '../reading';

/** What a noun stands for: the rows of a table, or the values of a column. */
export type Subject =
  /** With `name`, they were called by the column that tells them apart. With `parent`, they are orders of several lines. */
  { kind: 'rows'; table: string; name?: Field; parent?: Field } | { kind: 'values'; group: Grouping };

export interface Rank {
  descending: boolean;
  by?: Figure;
  near?: string;
  /** "Top" and "best" say that there is a ranking, and leave its direction to any word that is plainer. */
  vague?: boolean;
  /** "Most", as against "highest": it speaks of a total. */
  most?: boolean;
  /** "The largest single sale": it is of rows, not of totals. */
  single?: boolean;
  /** "Longest", "cheapest": it gives a direction to an amount that is named, and implies none. */
  adjective?: boolean;
  /** "Fastest": of groups, it goes by their average. */
  averaged?: boolean;
  /** "Biggest" and "smallest", which can be said of a group or of one amount. */
  size?: boolean;
  /** Whether the direction is that of the numbers, even for places in a ranking. */
  literal?: boolean;
}

/** What part of a question says, before it is known what kind of answer the whole wants. */
export interface Sketch extends Pick<
  Reading,
  'limit' | 'place' | 'within' | 'extra' | 'part' | 'averagePer' | 'verdict' | 'analysis'
> {
  figures: Figure[];
  groups: Grouping[];
  conditions: Condition[];
  having: GroupCondition[];
  subject?: Subject;
  rank?: Rank;
  sort?: { by?: Figure; descending?: boolean };
  chart?: Chart['kind'];
  /** The width or the number of a histogram's bands. */
  bands?: { width?: number; count?: number };
  /** Values that were listed with "and". A summary shows them side by side. */
  sides?: Grouping;
  /** Whether the table's own rows are spoken of. */
  ofRows?: boolean;
  /** Whether the table is named, as the place to look in. */
  inTable?: boolean;
  /** Whether the rows were only called by a noun that Quern does not know, or by one of their values. */
  calledBy?: 'unknown noun' | 'value';
  /** Whether a second noun has followed the subject, and so takes any ranking that comes next. */
  settled?: boolean;
  /** Whether its groups came with "each" or "per", and so a ranking is within each. */
  forEach?: boolean;
  /** Whether a condition stood before the noun, as in "Irish authors". */
  qualified?: boolean;
  /** Whether the rows were called new, which adds nothing only where they are counted by their dates. */
  recent?: boolean;
  plural?: boolean;
  every?: boolean;
  distinct?: boolean;
  /** Whether a picture is wanted, of whatever kind. */
  pictured?: boolean;
  /** Whether its columns are set against each other. */
  related?: boolean;
  /** Whether a total is asked for in so many words. */
  total?: boolean;
  /** Whether the things that it names are to make one figure. */
  together?: boolean;
  /** Whether the rows are wanted one by one. */
  listed?: boolean;
  /** Whether its figures are exactly the columns to show. */
  verbatim?: boolean;
  /** Whether the subject is said to be those that have none of the rows, or those that have any. */
  absent?: boolean;
  present?: boolean;
  /** Whether it asks why a total changed. */
  why?: boolean;
}

const BLANK: Sketch = { figures: [], groups: [], conditions: [], having: [] };

/** Its parts are always in one order, so that sketches which say the same are alike as text. */
export function sketch(parts: Partial<Sketch>): Sketch {
  const whole: Record<string, unknown> = { ...BLANK };
  for (const key of Object.keys(parts).sort() as (keyof Sketch)[]) if (parts[key]) whole[key] = parts[key];
  return whole as unknown as Sketch;
}

/** "The top 3 with the lowest price" says one thing in two places. Two plain rankings do not make one. */
function jointRank(first: Rank, second: Rank): Rank | undefined {
  if (first.by && second.by) return undefined;
  const by = first.by ?? second.by;
  if (first.vague || second.vague) return { ...(second.vague ? first : second), by };
  return first.descending === second.descending ? { ...second, by } : undefined;
}

/** No row is in both North and South, or in both 2024 and 2025. */
function contradict(a: Condition, b: Condition): boolean {
  if (a.kind === 'empty' && !a.not && b.kind === 'values') return a.field === b.field;
  if (/values|text/.test(a.kind) && b.kind === 'values' && 'field' in a && a.field === b.field)
    return !(a.not && b.not);
  if (a.not || b.not) return false;
  if (a.kind === 'periods' && b.kind === 'periods')
    return a.field === b.field && [...a.periods, ...b.periods].every(({ from, to }) => from && to);
  const names = (one: Condition) =>
    one.kind === 'values' || (one.kind === 'text' && one.where !== 'ends' && one.where !== 'about') ? one : undefined;
  const [first, second] = [names(a), names(b)];
  return first !== undefined && first.field === second?.field;
}

const SINGLE_PARTS = [
  'subject',
  'limit',
  'place',
  'within',
  'extra',
  'part',
  'averagePer',
  'verdict',
  'sides',
] as const;

/** What two parts of a question say together, unless they are at odds. */
export function merged(first: Sketch, second: Partial<Sketch>): Sketch | undefined {
  const { figures = [], groups = [], conditions = [], having = [] } = second;
  if (SINGLE_PARTS.some((key) => first[key] && second[key] && !same(first[key], second[key]))) return undefined;
  if (first.conditions.some((a) => conditions.some((b) => !same(a, b) && contradict(a, b)))) return undefined;
  if (first.sort?.by && second.sort?.by) return undefined;
  const rank = first.rank && second.rank ? jointRank(first.rank, second.rank) : (first.rank ?? second.rank);
  if (first.rank && !rank) return undefined;
  const both = <T>(a: T[], b: T[]) => (a.length && b.length ? withoutRepeats([...a, ...b]) : a.length ? a : b);
  return sketch({
    ...second,
    ...first,
    rank,
    sort: (first.sort ?? second.sort) && {
      by: first.sort?.by ?? second.sort?.by,
      descending: first.sort?.descending ?? second.sort?.descending,
    },
    figures: both(first.figures, figures),
    groups: both(first.groups, groups),
    conditions: both(first.conditions, conditions),
    having: both(first.having, having),
  });
}

/** A sketch with some parts replaced or, where they are undefined, taken out. */
export const changed = (before: Sketch, parts: Partial<Sketch>) => sketch({ ...before, ...parts });

/** What a noun phrase says of the rows, without the noun itself. */
export const withoutSubject = (things: Sketch) =>
  changed(things, {
    subject: undefined,
    plural: undefined,
    calledBy: undefined,
    every: undefined,
    settled: undefined,
    qualified: undefined,
  });

export const isAggregated = ({ figures }: Sketch) => figures.some(({ aggregate }) => aggregate);

/** Whether a noun phrase only names things and narrows them down. */
export const isPlain = ({ rank, limit, place, having, absent, present, figures }: Sketch) =>
  !rank && !limit && !place && !having.length && !absent && !present && !figures.length;
