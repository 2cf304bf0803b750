import { is } from '../../sql/lexer';
import { joinsBy, type FromItem, type Select } from '../../sql/parse';
import { plainName, quoteName } from '../../sql/quote';
import { groupKeys, withoutDirection } from '../../sql/scopes';
import { split, textAt, type Node } from '../../sql/tree';
import { boundsOf, ignoresFrame, type WindowCall } from '../../sql/windows';
import { clipped } from '../../text/wording';

/** Rows that show what a step did. */
export interface Evidence {
  /** Follows the count of the rows, unless they are banded. */
  title: string;
  /** What becomes of them, or why. It follows the title where there are any. */
  outcome?: string;
  noun?: string;
  /** Ways to get them. The first that the engine accepts is used. */
  queries: string[];
  /** The first column numbers their groups or partitions. With `frames`, the next three are a row's place, and the first and last in its frame. */
  banded?: 'groups' | 'frames';
}

const BANDS = 3;

/** What a test dropped. `withTest` gives the step's queries with another test in its place. */
export const dropped = (test: string, noun: string, withTest: (test: string) => string[]): Evidence[] => [
  { noun, title: 'dropped because the test is false', queries: withTest(`(${test}\n) IS FALSE`) },
  {
    noun,
    title: 'dropped because of NULL',
    outcome: 'the test is neither true nor false',
    queries: withTest(`(${test}\n) IS NULL`),
  },
];

/** Who found a partner in a join. `from` is the FROM clause before it. */
export function matches(sql: string, from: string, source: FromItem, name: string): Evidence[] {
  const { nodes, on, using } = source;
  if ((!on && !using) || joinsBy(source, 'semi', 'anti', 'asof')) return [];
  const [other, test, keys] = [textAt(sql, nodes), on && textAt(sql, on), using?.map(plainName).join(', ')];
  const condition = test ? `ON ${test}` : `USING (${keys})`;
  const repeated = test
    ? `FROM (SELECT (SELECT count(*) FROM ${other} WHERE ${test}) AS matches, * ${from}) AS counted WHERE counted.matches > 1`
    : `SELECT matches, * EXCLUDE (matches) ${from} JOIN (SELECT ${keys}, count(*) AS matches FROM ${other} GROUP BY ALL HAVING count(*) > 1) USING (${keys})`;
  const unused = test
    ? `FROM ${other} WHERE NOT EXISTS (SELECT 1 ${from} WHERE ${test})`
    : `FROM ${other} ANTI JOIN (SELECT ${keys} ${from}) USING (${keys})`;
  return [
    { title: `matched a row of ${name}`, queries: [`${from} SEMI JOIN ${other} ${condition}`] },
    { title: 'repeated', outcome: 'once for each of several matches', queries: [`${repeated} ORDER BY 1 DESC`] },
    {
      title: 'with no match',
      outcome: joinsBy(source, 'left', 'full') ? `kept, with NULL for ${name}` : 'dropped',
      queries: [`${from} ANTI JOIN ${other} ${condition}`],
    },
    {
      title: `of ${name} that nothing matched`,
      outcome: joinsBy(source, 'right', 'full') ? 'added' : 'left out',
      queries: [unused],
    },
  ];
}

const upTo = (sql: string, { from, where }: Select) =>
  [from, where].map((clause) => (clause ? textAt(sql, clause) : '')).join('\n');

/** The first rows of the first groups. `spellings` are ways to write the keys. */
export function gathering(sql: string, select: Select, spellings: string[][]): Evidence[] {
  const query = (
    keys: string,
  ) => `SELECT dense_rank() OVER (ORDER BY ${keys}) AS "group", count(*) OVER (PARTITION BY ${keys}) AS rows_in_group, *
    ${upTo(sql, select)}
    QUALIFY dense_rank() OVER (ORDER BY ${keys}) <= ${BANDS} AND row_number() OVER (PARTITION BY ${keys}) <= 4 ORDER BY 1`;
  return [
    {
      title: 'The first rows of the first groups. Each group becomes one row',
      banded: 'groups',
      queries: spellings.map((keys) => query(keys.join(', '))),
    },
  ];
}

/** The first rows of a window's first partitions, each with its frame and its value. */
export function frames(sql: string, select: Select, call: WindowCall, label: string): Evidence {
  const list = (parts: Node[][]) => parts.map((part) => textAt(sql, part)).join(', ');
  const partition = list(call.partition);
  const window = `${partition && `PARTITION BY ${partition}`} ${call.order.length ? `ORDER BY ${list(call.order)}` : ''}`;
  const { unit, to, excludes, isWhole } = boundsOf(call);
  const [band, place] = [
    partition ? `dense_rank() OVER (ORDER BY ${partition})` : '1::INTEGER',
    `row_number() OVER (${window})`,
  ];
  const hasFrame = !ignoresFrame(call.name) && !excludes;
  const end = isWhole ? 'UNBOUNDED FOLLOWING' : to ? textAt(sql, to) : 'CURRENT ROW';
  const last = `count(*) OVER (${window} ${call.order.length ? unit : 'ROWS'} BETWEEN UNBOUNDED PRECEDING AND ${end})`;
  const size = `count(*) OVER (${window} ${textAt(sql, call.frame)})`;
  const shown = [
    ...call.partition,
    ...call.order.map(withoutDirection),
    ...split(call.arguments, ',')
      .slice(0, 1)
      .filter(([first]) => !is(first, '*', 'distinct')),
  ];
  const columns = [
    `${band} AS "partition"`,
    `${place} AS place`,
    ...(hasFrame ? [`${last} - ${size} + 1 AS frame_from`, `${last} AS frame_to`] : []),
    ...[...new Set(shown.map((part) => textAt(sql, part)))].map(
      (text) => `${text} AS ${quoteName(clipped(text.replace(/\b[a-z_]\w*\.|"/gi, ''), 16))}`,
    ),
    `${textAt(sql, call)} AS ${quoteName(label)}`,
  ];
  const written = select.group ? textAt(sql, select.group) : '';
  const groups = new Set([select.group ? `GROUP BY ${list(groupKeys(select))}` : '', written]);
  const rest = [select.having, select.window].map((clause) => (clause ? textAt(sql, clause) : '')).join('\n');
  return {
    title: `How ${label} is worked out, in the first ${partition ? 'partitions' : 'rows'}${hasFrame ? '. Choose a row to see its frame' : ''}`,
    banded: hasFrame ? 'frames' : 'groups',
    queries: [...groups].map(
      (group) =>
        `SELECT ${columns.join(', ')}\n${upTo(sql, select)}\n${group}\n${rest}\nQUALIFY ${band} <= ${BANDS} AND ${place} <= ${partition ? 6 : 12} ORDER BY 1, 2`,
    ),
  };
}
