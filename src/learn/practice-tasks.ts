import { meaningOf } from '../analysis/meanings/meanings';
import { joinKeysOf } from '../catalog/keys';
import { lacksData, type Table } from '../catalog/table';
import { plainName, quoteText } from '../sql/quote';
import { isInteger, kindOf, type Column } from '../sql/types';
import { CONCEPTS } from './concepts';
import type { Task } from './judge/task';

/** How a concept has gone so far. */
export interface ConceptUse {
  /** When it was last in a right answer, or in a query of the learner's own. */
  usedAt?: number;
  /** Whether the last try at it went wrong, or needed help. */
  missed?: boolean;
}

/** One table's columns, as SQL names them, picked for their parts in a task. */
interface Cast {
  t: string;
  label?: string;
  category?: string;
  /** One of the category's values, as SQL. */
  value?: string;
  /** How many rows a middling group has. */
  size?: number;
  measure?: string;
  /** The aggregate that suits the measure, and its name. */
  figure?: [sql: string, words: string];
  /** A number inside the measure's range. */
  level?: string;
  date?: string;
  gappy?: string;
  link?: { parent: string; own: string; key: string; label: string };
}

type Template = (cast: Cast) => [task: string, solution: string, ordered?: boolean] | undefined | '' | 0;

const TEMPLATES: Record<string, Template[]> = {
  SELECT: [
    ({ t, label, measure }) =>
      label &&
      measure && [`Show ${label} and ${measure} for every row of ${t}.`, `SELECT ${label}, ${measure}\nFROM ${t}`],
  ],
  WHERE: [
    ({ t, category, value }) =>
      value && [
        `Show every column of the rows of ${t} whose ${category} is ${value}.`,
        `SELECT *\nFROM ${t}\nWHERE ${category} = ${value}`,
      ],
    ({ t, label, measure, level }) =>
      label &&
      level && [
        `Show ${label} and ${measure} for the rows of ${t} whose ${measure} is at least ${level}.`,
        `SELECT ${label}, ${measure}\nFROM ${t}\nWHERE ${measure} >= ${level}`,
      ],
  ],
  'ORDER BY': [
    ({ t, label, measure }) =>
      label &&
      measure && [
        `Show ${label} and ${measure} for every row of ${t}, the highest ${measure} first.`,
        `SELECT ${label}, ${measure}\nFROM ${t}\nORDER BY ${measure} DESC`,
        true,
      ],
  ],
  LIMIT: [
    ({ t, label, measure }) =>
      label &&
      measure && [
        `Show ${label} and ${measure} for the three rows of ${t} with the lowest ${measure}, lowest first.`,
        `SELECT ${label}, ${measure}\nFROM ${t}\nORDER BY ${measure}\nLIMIT 3`,
        true,
      ],
  ],
  DISTINCT: [
    ({ t, category }) => category && [`List each ${category} in ${t} once.`, `SELECT DISTINCT ${category}\nFROM ${t}`],
  ],
  NULL: [
    ({ t, gappy }) =>
      gappy && [
        `How many rows of ${t} have no ${gappy}?`,
        `SELECT count(*) AS missing\nFROM ${t}\nWHERE ${gappy} IS NULL`,
      ],
  ],
  Aggregates: [
    ({ t, figure }) =>
      figure && [`Show the number of rows in ${t}, and ${figure[1]}.`, `SELECT count(*), ${figure[0]}\nFROM ${t}`],
    ({ t, category }) =>
      category && [
        `How many different values of ${category} does ${t} have?`,
        `SELECT count(DISTINCT ${category})\nFROM ${t}`,
      ],
  ],
  'GROUP BY': [
    ({ t, category, figure }) =>
      category &&
      figure && [
        `Show each ${category} in ${t} with ${figure[1]}.`,
        `SELECT ${category}, ${figure[0]}\nFROM ${t}\nGROUP BY ${category}`,
      ],
    ({ t, category }) =>
      category && [
        `Show each ${category} in ${t} with its number of rows.`,
        `SELECT ${category}, count(*)\nFROM ${t}\nGROUP BY ${category}`,
      ],
  ],
  HAVING: [
    ({ t, category, size }) =>
      size && [
        `Show each ${category} that has at least ${size} rows in ${t}, with its number of rows.`,
        `SELECT ${category}, count(*)\nFROM ${t}\nGROUP BY ${category}\nHAVING count(*) >= ${size}`,
      ],
  ],
  Dates: [
    ({ t, date, figure: [sql, words] = ['count(*)', 'its number of rows'] }) =>
      date && [
        `Show each month of ${date} in ${t} with ${words}, the earliest month first. Keep the years apart.`,
        `SELECT date_trunc('month', ${date}) AS month, ${sql}\nFROM ${t}\nGROUP BY 1\nORDER BY 1`,
        true,
      ],
  ],
  JOIN: [
    ({ t, link }) =>
      link && [
        `Show each ${link.label} of ${link.parent} with its number of rows in ${t}, leaving out those that have none. ${t}.${link.own} holds the ${link.key} of ${link.parent}.`,
        `SELECT p.${link.label}, count(*)\nFROM ${t} AS c\nJOIN ${link.parent} AS p ON p.${link.key} = c.${link.own}\nGROUP BY p.${link.label}`,
      ],
  ],
  'LEFT JOIN': [
    ({ t, link }) =>
      link && [
        `Show every ${link.key} of ${link.parent} with its number of rows in ${t}, even if that is 0. ${t}.${link.own} holds that ${link.key}.`,
        `SELECT p.${link.key}, count(c.${link.own})\nFROM ${link.parent} AS p\nLEFT JOIN ${t} AS c ON c.${link.own} = p.${link.key}\nGROUP BY p.${link.key}`,
      ],
  ],
  CASE: [
    ({ t, measure, level }) =>
      level && [
        `Show ${measure} for every row of ${t}, and beside it 'high' if it is more than ${level}, or else 'low'.`,
        `SELECT ${measure},\n  CASE WHEN ${measure} > ${level} THEN 'high' ELSE 'low' END\nFROM ${t}`,
      ],
  ],
  Subqueries: [
    ({ t, label, measure }) =>
      label &&
      measure && [
        `Show ${label} and ${measure} for the rows of ${t} whose ${measure} is above the average.`,
        `SELECT ${label}, ${measure}\nFROM ${t}\nWHERE ${measure} > (SELECT avg(${measure}) FROM ${t})`,
      ],
  ],
  WITH: [
    ({ t, category }) =>
      category && [
        `Count the rows of ${t} for each ${category}. Show only the lowest and the highest of those counts, in one row.`,
        `WITH counted AS (\n  SELECT count(*) AS n FROM ${t} GROUP BY ${category}\n)\nSELECT min(n), max(n)\nFROM counted`,
      ],
  ],
  UNION: [
    ({ t, category, measure, level }) =>
      category &&
      level && [
        `List each ${category} in ${t} that has both a row with ${measure} at least ${level} and a row with less, once.`,
        `SELECT ${category} FROM ${t} WHERE ${measure} >= ${level}\nINTERSECT\nSELECT ${category} FROM ${t} WHERE ${measure} < ${level}`,
      ],
  ],
  Windows: [
    ({ t, category, measure }) =>
      category &&
      measure && [
        `Show ${category} and ${measure} for every row of ${t}, with its rank by ${measure} within its ${category}. The highest is 1, and ties share a rank, as in 1, 2, 2, 4.`,
        `SELECT ${category}, ${measure},\n  rank() OVER (PARTITION BY ${category} ORDER BY ${measure} DESC)\nFROM ${t}`,
      ],
  ],
};

/** A number with few digits, in the fullest part of a column's range. */
function levelOf(
  { min, max, bins = [1] }: NonNullable<Table['profiles']>[number],
  isWhole: boolean,
): string | undefined {
  const middle = Number(min) + ((Number(max) - Number(min)) * (bins.indexOf(Math.max(...bins)) + 0.5)) / bins.length;
  const level = [1, 2, 3, 4]
    .map((digits) => Number(middle.toPrecision(digits)))
    .map((one) => (isWhole ? Math.ceil(one) : one))
    .find((one) => Number(min) < one && one < Number(max));
  return level?.toString();
}

function castOf(all: Table[], table: Table, turn: number): Cast {
  const profile = (column: Column) => table.profiles?.[table.columns.indexOf(column)];
  const pick = <T>(from: T[]) => from[turn % from.length];
  const withRole = (from: Table, ...roles: string[]) =>
    from.columns.filter((column) => roles.includes(meaningOf(all, from, column).role));
  const named = (column: Column | undefined) => column && plainName(column.name);
  const category = pick(
    withRole(table, 'category').filter((column) => kindOf(column.type) === 'text' && profile(column)?.distinct !== 1),
  );
  const measure = pick(withRole(table, 'measure').filter((column) => kindOf(column.type) === 'number'));
  const common = (category && profile(category)?.common) ?? [];
  const link = pick(joinKeysOf(table, all).filter(({ columns, target }) => columns.length === 1 && target !== table));
  const parentLabel = link && (withRole(link.target, 'category')[0] ?? withRole(link.target, 'name')[0]);
  const adds = measure && meaningOf(all, table, measure).combine === 'sum';
  return {
    t: plainName(table.name),
    label: named(
      withRole(table, 'name')[0] ?? withRole(table, 'identifier')[0] ?? category ?? withRole(table, 'text', 'time')[0],
    ),
    category: named(category),
    value: common.length ? quoteText(pick(common)![0]) : undefined,
    size: common.length > 1 ? Math.max(2, common[Math.floor((common.length - 1) / 2)]![1]) : undefined,
    measure: named(measure),
    figure:
      measure &&
      (adds
        ? [`sum(${named(measure)})`, `the total of ${named(measure)}`]
        : [`max(${named(measure)})`, `the highest ${named(measure)}`]),
    level: measure && profile(measure) && levelOf(profile(measure)!, isInteger(measure.type)),
    date: named(pick(table.columns.filter(({ type }) => kindOf(type) === 'date'))),
    gappy: named(pick(table.columns.filter((column) => profile(column)?.nulls))),
    link: parentLabel && {
      parent: plainName(link.target.name),
      own: plainName(link.columns[0]!),
      key: plainName(link.references[0]!),
      label: named(parentLabel)!,
    },
  };
}

/** Missed concepts come first, then those never used, in teaching order, then those used longest ago. The last one practised waits a turn, and skipped ones wait for all the rest. */
export function conceptsDue(uses: Record<string, ConceptUse>, last?: string, skipped: string[] = []): string[] {
  const urgency = (name: string) => (uses[name]?.missed ? -1 : (uses[name]?.usedAt ?? 0));
  const waiting = [...skipped.filter((name) => name !== last), ...(last ? [last] : [])];
  const due = Object.keys(CONCEPTS).filter((name) => !waiting.includes(name));
  return [...due.sort((a, b) => urgency(a) - urgency(b)), ...waiting];
}

/** Exercises in one concept on the user's own tables. `turn` varies the tables and columns. */
export function* tasksFor(concept: string, all: Table[], tables: Table[], turn: number): Generator<Task> {
  const from = <T>(list: T[]) => list.map((_, i) => list[(i + turn) % list.length]!);
  for (const table of from(tables.filter((one) => !lacksData(one) && one.rowCount > 1)))
    for (const template of from(TEMPLATES[concept] ?? [])) {
      const [task, solution, ordered = false] = template(castOf(all, table, turn)) || [];
      if (task && solution) yield { task, solution, ordered };
    }
}
