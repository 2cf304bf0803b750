import type { Scale, Survey } from '../../catalog/records/shape';
import { plainName, quoteText } from '../../sql/quote';
import type { Cell } from '../../sql/types';
import { spokenNumber } from '../../text/units';
import { capitalised, counted, listed, quoted } from '../../text/wording';
import { folded, wordsOf } from '../../text/words';
import { Adjective, Best, Column, Filter, Measure, Rows, Stance, Things, Value } from '../grammar/categories';
import { sketch } from '../grammar/sketch';
import { columnFigure, ROW_COUNT } from '../reading';
import {
  each,
  given,
  PERCENT,
  term,
  type Analysis,
  type MadeColumn,
  type Setting,
  type ShapeCard,
  type Supply,
  type Term,
} from './supply';
import { nounFor, topicWords } from './survey-names';

const percent = (cell: Cell | undefined) => spokenNumber(cell ?? 0, PERCENT);
const isAmong = (column: string, values: string[]) =>
  `${plainName(column)} IN (${values.map(quoteText).join(', ') || "''"})`;
const whoAre = (word: string) =>
  /agree|support|oppose/.test(word)
    ? `who ${word}`
    : /often|rarely|good|poor/.test(word)
      ? `who say ${word}`
      : `who are ${word}`;
const unquoted = (text: string) => text.replace(/^“|”$/g, '');
const slug = (heading: string) => topicWords(heading).slice(0, 3).join('_') || 'answer';

/** The name of the column that is 1 on one side of a scale, 0 elsewhere on it, and empty off it. */
export const sideName = ({ column, highWord, lowWord }: Scale, side: 'high' | 'low', all: Scale[]) => {
  const isShared = all.some((other) => other.column !== column && slug(other.column) === slug(column));
  return `${wordsOf(side === 'high' ? highWord : lowWord).join('_')}_on_${slug(column)}${isShared ? `_${all.findIndex((other) => other.column === column) + 1}` : ''}`;
};
export const answeredName = (scale: Scale, all: Scale[]) => sideName({ ...scale, highWord: 'answered' }, 'high', all);
export const scoreName = (scale: Scale, all: Scale[]) => sideName({ ...scale, highWord: 'score' }, 'high', all);

function columnsOf(scale: Scale, all: Scale[], { said }: Setting): MadeColumn[] {
  const { column, levels } = scale;
  const answered = isAmong(column, levels);
  const sides = (['high', 'low'] as const).map((side): MadeColumn => {
    const word = side === 'high' ? scale.highWord : scale.lowWord;
    return {
      name: sideName(scale, side, all),
      type: 'INTEGER',
      sql: `CASE WHEN ${isAmong(column, scale[side])} THEN 1\n      WHEN ${isAmong(
        column,
        levels.filter((level) => !scale[side].includes(level)),
      )} THEN 0 END`,
      from: [column],
      meaning: { role: 'measure', combine: 'average', unit: PERCENT },
      figure: {
        aggregate: 'avg',
        label: `share ${whoAre(word)}${all.length > 1 && !(nounFor(scale) && all.filter(nounFor).length === 1) ? ` on ${said(column)}` : ''}`,
      },
      assumes: `${word} means ${listed(scale[side], 4, 'or')}, of those who answered.`,
    };
  });
  return [
    ...sides,
    {
      name: answeredName(scale, all),
      type: 'INTEGER',
      sql: `coalesce(${answered}, false)::INTEGER`,
      from: [column],
      meaning: { role: 'measure', combine: 'sum' },
      figure: { aggregate: 'sum', label: 'number who answered' },
    },
    {
      name: scoreName(scale, all),
      type: 'INTEGER',
      sql: `list_position([${levels.map(quoteText).join(', ')}], ${plainName(column)})`,
      from: [column],
      meaning: { role: 'measure', combine: 'average' },
      assumes: `${levels[0]} scores 1, and so on up to ${levels.length} for ${levels.at(-1)}.`,
    },
  ];
}

function answers(scale: Scale, isSole: boolean, { table, said }: Setting): Analysis {
  const { column, levels, high, highWord } = scale;
  const noun = nounFor(scale);
  const name = plainName(column);
  return {
    name: `answers to ${column}`,
    phrases: isSole ? `how ${highWord}${noun ? `|${noun} breakdown|breakdown of ${noun}` : ''}` : undefined,
    question: `What are the answers to ${quoted(unquoted(said(column)))}?`,
    title: capitalised(unquoted(said(column))),
    from: [column],
    sql: `SELECT ${name} AS answer, count(*) AS people, count(*) / sum(count(*)) OVER () AS share
FROM ${plainName(table.name)}
WHERE ${isAmong(column, levels)}
GROUP BY 1
ORDER BY list_position([${levels.map(quoteText).join(', ')}], ${name})`,
    chart: { kind: 'bar', x: 'answer', y: ['people'] },
    units: { share: PERCENT },
    finding(rows) {
      const total = (some: Cell[][]) => some.reduce((sum, [, people]) => sum + Number(people), 0);
      const share = total(rows.filter(([answer]) => high.includes(answer ?? ''))) / total(rows);
      return `Of the ${spokenNumber(total(rows))} who answered, ${percent(String(share))} chose ${listed(high, 4, 'or')}.`;
    },
  };
}

/** A row for each of some questions, with the share on its high side. With `levels`, also a count of each. */
function compared(
  scales: Scale[],
  { table, said }: Setting,
  levels: string[] = [],
  end?: 'most' | 'least',
): Pick<Analysis, 'sql' | 'from' | 'units'> {
  const parts = scales.map(({ column, high, levels: own }) => {
    const label = quoteText(capitalised(unquoted(said(column))));
    return `  SELECT ${label} AS question, ${plainName(column)} AS answer, answer IN (${high.map(quoteText).join(', ') || "''"}) AS is_positive\n  FROM ${plainName(table.name)}\n  WHERE ${isAmong(column, own)}`;
  });
  const counts = levels.map(
    (level) => `,\n  count(*) FILTER (WHERE answer = ${quoteText(level)}) AS ${plainName(level)}`,
  );
  const direction = end === 'least' ? '' : ' DESC';
  return {
    from: scales.map(({ column }) => column),
    units: { share_positive: PERCENT },
    sql: `WITH answers AS (\n${parts.join('\n  UNION ALL\n')}\n)
SELECT
  question,
  avg(is_positive::INTEGER) AS share_positive,
  count(*) AS answered${counts.join('')}
FROM answers
GROUP BY question${end ? `\nQUALIFY rank() OVER (ORDER BY share_positive${direction}) = 1` : ''}
ORDER BY share_positive${direction}, question`,
  };
}

const standing = ([question, share, answered]: Cell[] = []) =>
  `${quoted(question ?? '')}, with ${percent(share)} of ${answered}`;
const bestAndWorst = (rows: Cell[][]) =>
  `The most positive is ${standing(rows[0])}${rows.length > 1 ? `, and the least ${standing(rows.at(-1))}` : ''}.`;

/** The most statements that share one scale, with all of its levels. */
function blockOf(scales: Scale[]): { scales: Scale[]; levels: string[] } | undefined {
  const [block = []] = [...Map.groupBy(scales, ({ highWord }) => highWord).values()].sort(
    (a, b) => b.length - a.length,
  );
  const [fullest] = block.toSorted((a, b) => b.levels.length - a.levels.length);
  const alike = block.filter(({ levels }) => levels.every((level) => fullest?.levels.includes(level)));
  return fullest && alike.length > 1 ? { scales: alike, levels: fullest.levels } : undefined;
}

function ofBlock({ scales, levels }: { scales: Scale[]; levels: string[] }, setting: Setting): Analysis[] {
  const [{ low, high } = { low: [], high: [] }] = scales.toSorted((a, b) => b.levels.length - a.levels.length);
  return [
    {
      name: 'statements',
      phrases: 'statements|statement|agreement|questions|question',
      question: 'Show the statements',
      title: 'The statements, from the most positive',
      ...compared(scales, setting, levels),
      chart: { kind: low.length === high.length ? 'diverging' : 'share', x: 'question', y: levels },
      finding: bestAndWorst,
    },
    ...(['most', 'least'] as const).map((end): Analysis => ({
      name: `statements ${end}`,
      question: `Which statement do people ${scales[0]?.highWord === 'agree' ? 'agree with' : 'rate'} ${end}?`,
      title: `The ${end} positive statement`,
      ...compared(scales, setting, [], end),
      finding: (rows) => `The ${end} positive is ${listed(rows.map((row) => standing(row)))}.`,
    })),
  ];
}

function options({ column, separator }: Survey['ticks'][number], { table, said }: Setting): Analysis {
  const name = plainName(column);
  return {
    name: `answers to ${column}`,
    question: `What are the answers to ${quoted(unquoted(said(column)))}?`,
    title: capitalised(unquoted(said(column))),
    from: [column],
    sql: `WITH ticked AS (
  SELECT trim(unnest(string_split(${name}, ${quoteText(separator)}))) AS option
  FROM ${plainName(table.name)}
)
SELECT option, count(*) AS people, count(*) / (SELECT count(*) FROM ${plainName(table.name)}) AS share
FROM ticked
WHERE option <> ''
GROUP BY option
ORDER BY people DESC, option`,
    chart: { kind: 'bar', x: 'option', y: ['people'] },
    units: { share: PERCENT },
    finding(rows) {
      const [option, people, share] = rows[0] ?? [];
      return `${option} was ticked most: by ${counted(Number(people), 'person', 'people')}, ${percent(share)} of all who responded.`;
    },
  };
}

/** An option is called by its whole name, or by a word that no other has. */
function optionTerms({ column, options: all }: Survey['ticks'][number], { field }: Setting): Term[] {
  return all.flatMap((text) => {
    const own = topicWords(text).filter(
      (word) => word.length > 2 && all.every((other) => other === text || !wordsOf(other).includes(word)),
    );
    const test = { kind: 'text' as const, field: field(column), text, where: 'contains' as const };
    return given<Term>(
      folded(text) && term(folded(text), Value, { test }),
      own.length > 0 && term(own.join('|'), Value, { test }),
    );
  });
}

export function supplySurvey({ scales, ticks, recommend, comments }: Survey, setting: Setting): Supply {
  const { table, field, free, said } = setting;
  const nps: MadeColumn | undefined = recommend
    ? {
        name: free('promoter_score'),
        type: 'INTEGER',
        sql: `CASE WHEN ${plainName(recommend)} >= 9 THEN 100\n      WHEN ${plainName(recommend)} >= 7 THEN 0\n      WHEN ${plainName(recommend)} >= 0 THEN -100 END`,
        from: [recommend],
        meaning: { role: 'measure', combine: 'average' },
        figure: { aggregate: 'avg', label: 'net promoter score' },
        assumes: 'it is the percentage who gave 9 or 10, less the percentage who gave 0 to 6.',
      }
    : undefined;
  const isSole = (scale: Scale) => scales.every((other) => other === scale || other.highWord !== scale.highWord);
  const share = (scale: Scale, side: 'high' | 'low') => columnFigure(field(sideName(scale, side, scales)), 'avg');
  const ofSole = (scale: Scale): Term[] => [
    ...(['high', 'low'] as const).flatMap((side) => {
      const word = side === 'high' ? scale.highWord : scale.lowWord;
      const test = { kind: 'values' as const, field: field(scale.column), values: scale[side] };
      return [
        term(word, Adjective, sketch({ conditions: [test] }), {
          assumes: `${word} means ${listed(scale[side], 4, 'or')}.`,
        }),
        ...['most', 'least'].map((end) =>
          term(`${end} ${word}`, Best, sketch({ rank: { descending: end === 'most', by: share(scale, side) } })),
        ),
      ];
    }),
    ...given<Term>(
      nounFor(scale) &&
        term(each(nounFor(scale) ?? '', '|rate|level'), Measure, sketch({ figures: [share(scale, 'high')] })),
      nounFor(scale) &&
        term(
          each('average|mean|avg', nounFor(scale) ?? '', '|score|rating|level'),
          Measure,
          sketch({ figures: [columnFigure(field(scoreName(scale, scales)), 'avg')] }),
        ),
    ),
  ];
  const stances = new Set(
    scales.flatMap(({ highWord, lowWord, levels }) => [highWord, lowWord, ...levels.map(folded)]),
  );
  const block = blockOf(scales);
  const between = (low: string, high: string) =>
    sketch({
      subject: { kind: 'rows', table: table.id },
      ofRows: true,
      plural: true,
      conditions: (['>=', '<='] as const).map((operator, i) => ({
        kind: 'compare' as const,
        of: { kind: 'column' as const, field: field(recommend ?? '') },
        operator,
        value: i ? high : low,
      })),
    });
  const [first] = scales.filter((scale) => !block?.scales.includes(scale));
  const [by] = setting.categories.filter((name) => ![...scales, ...ticks].some(({ column }) => column === name));
  const summary: Analysis = {
    name: 'survey summary',
    phrases: `${each('summarise|summarize|summary of|overview of|sum up|results of', 'the|this|', 'survey|results|responses|survey results|answers')}|survey results|survey summary|results|summary`,
    question: 'Summarise the survey',
    title: 'The survey, from the most positive',
    ...compared(scales, setting),
    chart: { kind: 'bar', x: 'question', y: ['share_positive'] },
    assumes: 'positive means any answer above the middle of its scale.',
    finding: bestAndWorst,
  };
  return {
    rows: `${counted(table.rowCount, 'answer')} to a survey`,
    subject: 'what people said',
    notes: [
      'Each row is one respondent. Compare groups by the share of those who answered, not by counts.',
      ...scales.map(
        ({ column, levels }) => `${plainName(column)} is a scale, in the order ${levels.map(quoteText).join(' < ')}.`,
      ),
      ...ticks.map(
        ({ column, separator }) =>
          `${plainName(column)} lists ticked options; count each with trim(unnest(string_split(…, ${quoteText(separator)}))).`,
      ),
    ],
    columns: [...scales.flatMap((scale) => columnsOf(scale, scales, setting)), ...given<MadeColumn>(nps)],
    terms: given<Term>(
      term(
        'people|respondents|responses|participants|staff|employees|customers|attendees|visitors|patients|students|members|guests|users|answers',
        Rows,
        { table: table.id, plural: true },
        { yields: true },
      ),
      ...scales.filter(isSole).flatMap(ofSole),
      ...[...stances].map((word) => term(/agree$/.test(word) ? `${word}|${word}s|${word}d` : word, Stance, word)),
      ...scales.flatMap((scale) =>
        (['high', 'low'] as const).flatMap((side) => {
          const phrases = [scale[side], scale[side].toReversed()]
            .map((levels) => levels.map(folded).join(' or '))
            .join('|');
          const test = { kind: 'values' as const, field: field(scale.column), values: scale[side] };
          if (scale[side].length < 2) return [];
          return given<Term>(
            term(phrases, Stance, `${side === 'high' ? scale.highWord : scale.lowWord} or more`),
            isSole(scale) && term(phrases, Adjective, sketch({ conditions: [test] })),
          );
        }),
      ),
      ...ticks.flatMap((tick) => optionTerms(tick, setting)),
      nps &&
        term(
          'nps|enps|net promoter score|nps score|net promoter',
          Measure,
          sketch({ figures: [columnFigure(field(nps.name), 'avg')] }),
        ),
      recommend && term('promoters', Things, between('9', '10')),
      recommend && term('passives', Things, between('7', '8')),
      recommend && term('detractors', Things, between('0', '6')),
      comments &&
        term(
          'how many comments|number of comments',
          Measure,
          sketch({ figures: [ROW_COUNT], conditions: [{ kind: 'empty', field: field(comments), not: true }] }),
        ),
      comments && term('comment|feedback', Column, { field: field(comments) }, { yields: true }),
      comments && term('comments', Column, { field: field(comments), plural: true }, { yields: true }),
      comments &&
        term(
          `commented|${each('left|leave|wrote|write|added', 'a comment|comments|feedback|a suggestion|suggestions')}`,
          Filter,
          sketch({ conditions: [{ kind: 'empty', field: field(comments), not: true }] }),
        ),
    ),
    analyses: [
      ...scales.map((scale) => answers(scale, isSole(scale), setting)),
      ...ticks.map((tick) => options(tick, setting)),
      ...(block ? ofBlock(block, setting) : []),
      ...(scales.length ? [summary] : []),
    ],
    cards: given<ShapeCard>(
      first && { caption: capitalised(said(first.column)), reading: { analysis: `answers to ${first.column}` } },
      block && { caption: 'The statements', reading: { analysis: 'statements' } },
      nps && { caption: 'Would recommend', reading: { figures: [columnFigure(field(nps.name), 'avg')] } },
      ...ticks
        .slice(0, 2)
        .map(({ column }) => ({ caption: capitalised(said(column)), reading: { analysis: `answers to ${column}` } })),
      by &&
        scales[0] && {
          caption: `By ${said(by)}`,
          reading: {
            figures: [
              share(first ?? scales[0], 'high'),
              columnFigure(field(answeredName(first ?? scales[0], scales)), 'sum'),
            ],
            groups: [{ field: field(by) }],
          },
        },
      by && { caption: 'Who answered', reading: { figures: [ROW_COUNT], groups: [{ field: field(by) }] } },
    ),
  };
}
