import { strftimeFormat } from '../../sql/date-formats';
import { is, isName } from '../../sql/lexer';
import { plainName, quoteText } from '../../sql/quote';
import { isGroup, nest, referenceEndingAt, spanOf, split, textAt, type Node } from '../../sql/tree';
import { allRuns, fix, replaced, scopeAt, type Case, type Mistake, type Rule } from './mistake';

type Arguments = [string, string, string, ...string[]];

const UNITS: Record<string, string> = {
  yy: 'year',
  yyyy: 'year',
  y: 'year',
  qq: 'quarter',
  mm: 'month',
  m: 'month',
  wk: 'week',
  ww: 'week',
  dd: 'day',
  d: 'day',
  hh: 'hour',
  mi: 'minute',
  ss: 'second',
};
const unitOf = (word: string) => {
  const bare = word.replace(/['"]/g, '').toLowerCase();
  return UNITS[bare] ?? bare;
};
const formatOf = (text: string) => quoteText(strftimeFormat(text.slice(1, -1)));
const later = (date: string, count: string, unit: string) =>
  `(${date} + INTERVAL ${/^\d+$/.test(count) ? count : `(${count})`} ${unit.toUpperCase()})`;
const withFormat = ([value, format]: Arguments) =>
  /^'.*[ymd]/i.test(format ?? '')
    ? `strftime(${value}, ${formatOf(format)})`
    : format
      ? undefined
      : `CAST(${value} AS VARCHAR)`;

/** Other databases' functions: whose each is, and what to write here. */
const FUNCTIONS: [names: string, owner: string, here: (given: Arguments) => string | undefined][] = [
  ['getdate sysdatetime getutcdate', 'SQL Server', () => 'now()'],
  ['curdate', 'MySQL', () => 'current_date'],
  ['sysdate', 'MySQL', () => 'now()'],
  ['date_format', 'MySQL', withFormat],
  ['to_char', 'Oracle and PostgreSQL', withFormat],
  ['text format', 'Excel and SQL Server', withFormat],
  [
    'to_date str_to_date',
    'Oracle, PostgreSQL and MySQL',
    ([text, format]) => (format ? `strptime(${text}, ${formatOf(format)})::DATE` : `${text}::DATE`),
  ],
  ['isnull', 'SQL Server', (all) => (all.length > 1 ? `coalesce(${all.join(', ')})` : `(${all[0]} IS NULL)`)],
  ['nvl nz', 'Oracle', (all) => `coalesce(${all.join(', ')})`],
  ['nvl2', 'Oracle', ([value, then, otherwise]) => `if(${value} IS NOT NULL, ${then}, ${otherwise})`],
  [
    'decode',
    'Oracle',
    ([value, ...rest]) =>
      `CASE ${value}${rest.map((one, i) => ` ${i % 2 ? 'THEN' : i === rest.length - 1 ? 'ELSE' : 'WHEN'} ${one}`).join('')} END`,
  ],
  ['iif', 'SQL Server and SQLite', ([test, then, otherwise]) => `CASE WHEN ${test} THEN ${then} ELSE ${otherwise} END`],
  ['dateadd timestampadd', 'SQL Server', ([unit, count, date]) => later(date, count, unitOf(unit))],
  ['add_months edate', 'Oracle and Excel', ([date, count]) => later(date, count, 'month')],
  ['date_sub subdate', 'MySQL', ([date, interval, more]) => (more ? undefined : `(${date} - ${interval})`)],
  [
    'datediff timestampdiff',
    'SQL Server and MySQL, in this form',
    ([first, second, third]) =>
      third ? `date_diff('${unitOf(first)}', ${second}, ${third})` : `date_diff('day', ${second}, ${first})`,
  ],
  ['datedif', 'Excel', ([from, to, unit = 'd']) => `date_sub('${unitOf(unit)}', ${from}, ${to})`],
  ['months_between', 'Oracle', ([to, from]) => `date_diff('month', ${from}, ${to})`],
  ['datetrunc', 'SQL Server, in this form', ([unit, date]) => `date_trunc('${unitOf(unit)}', ${date})`],
  ['datepart', 'SQL Server, in this form', ([unit, date]) => `date_part('${unitOf(unit)}', ${date})`],
  ['datename', 'SQL Server', ([unit, date]) => `${unitOf(unit) === 'month' ? 'monthname' : 'dayname'}(${date})`],
  ['eomonth', 'SQL Server and Excel', ([date, months]) => `last_day(${months ? later(date, months, 'month') : date})`],
  ['julianday', 'SQLite', ([date]) => `julian(${/^'now'$/i.test(date) ? 'now()' : `${date}::TIMESTAMP`})`],
  ['datetime', 'SQLite', ([date, more]) => (more ? undefined : /^'now'$/i.test(date) ? 'now()' : `${date}::TIMESTAMP`)],
  [
    'date',
    'SQLite, in this form',
    ([date, shift = '']) => {
      const [, count, unit] = /^'([+-]?\d+) (\w+?)s?'$/.exec(shift) ?? [];
      const day = /^'now'$/i.test(date) ? 'current_date' : `${date}::DATE`;
      return count ? `${later(day, count.replace('+', ''), unit!)}::DATE` : shift ? undefined : day;
    },
  ],
  [
    'charindex locate find search',
    'SQL Server, MySQL and Excel',
    ([sought, text, from]) => (from ? undefined : `strpos(${text}, ${sought})`),
  ],
  ['convert', 'SQL Server', ([type, value, style]) => (style ? undefined : `CAST(${value} AS ${type})`)],
  ['to_number value', 'Oracle and Excel', ([text]) => `CAST(${text} AS DOUBLE)`],
  [
    'substring_index',
    'MySQL',
    ([text, separator, part]) => (/^-?1$/.test(part) ? `split_part(${text}, ${separator}, ${part})` : undefined),
  ],
  ['sumif sumifs', 'Excel', ([test, value, more]) => (more ? undefined : `sum(${value}) FILTER (WHERE ${test})`)],
  ['iferror', 'Excel', ([value, otherwise]) => `coalesce(try(${value}), ${otherwise})`],
  ['isblank', 'Excel', ([value]) => `(${value} IS NULL)`],
  [
    'json_extract json_extract_string json_value get_json_object',
    'an extension that Quern does not load',
    ([json, path]) => jsonField(json, path),
  ],
];

const RENAMED: Record<string, string> = {
  average: 'avg',
  counta: 'count',
  concatenate: 'concat',
  mid: 'substr',
  substitute: 'replace',
  stdev: 'stddev',
  rand: 'random',
  newid: 'uuid',
  datalength: 'strlen',
  regexp_like: 'regexp_matches',
  regexp_substr: 'regexp_extract',
  truncate: 'trunc',
  total: 'sum',
  maximum: 'max',
  minimum: 'min',
};

function jsonField(json: string, path = ''): string | undefined {
  const fields = /^'(?:\$\.)?([\w.]+)'$/.exec(path)?.[1]?.split('.').map(plainName);
  return (
    fields &&
    `TRY_CAST(${json} AS ${fields.reduceRight((type, field) => `STRUCT(${field} ${type})`, 'VARCHAR')}).${fields.join('.')}`
  );
}

const callsOf = (sql: string) =>
  allRuns(nest(sql)).flatMap((run) =>
    run.flatMap((node, i) => {
      const group = run[i + 1];
      return node.kind === 'word' && isGroup(group)
        ? {
            node,
            run,
            i,
            span: spanOf([node, group]),
            all: split(group.nodes, ',').map((part) => textAt(sql, part)) as Arguments,
          }
        : [];
    }),
  );

export const otherFunction: Rule = (given) => {
  const { sql, error } = given;
  const calls = callsOf(sql);
  const blamed = calls.filter(
    ({ node, span }) =>
      new RegExp(`\\b${node.value.replace(/\W/g, '')}\\b`, 'i').test(error.split('\nLINE')[0]!.split('\n')[0]!) ||
      (span.start <= given.at && given.at < span.end),
  );
  for (const { node, span, all, run, i } of blamed.toSorted((a, b) => a.span.end - b.span.end)) {
    const name = textAt(sql, node);
    const other = calls.find(
      (call) => call.run === run && call.i === i + 3 && is(run[i + 2], '-') && call.node.value === 'julianday',
    );
    if (node.value === 'julianday' && other)
      return replaced(
        given,
        spanOf([span, other.span]),
        `date_diff('day', ${other.all[0]}, ${all[0]})`,
        `${name} belongs to SQLite. Here, date_diff counts the days between two dates.`,
      );
    if (Object.hasOwn(RENAMED, node.value))
      return replaced(given, node, RENAMED[node.value]!, `Here, ${name} is called ${RENAMED[node.value]}.`);
    if (/^[vhx]lookup$/.test(node.value))
      return {
        span,
        explanation: `${name} belongs to Excel. In SQL, JOIN … ON brings the columns of another table.`,
        fixes: [],
      };
    const [, owner, here] = FUNCTIONS.find(([names]) => names.split(' ').includes(node.value)) ?? [];
    const text = (all.length || here?.length === 0) && here?.(all);
    if (text && text !== textAt(sql, span))
      return {
        ...replaced(given, span, text, `${name} belongs to ${owner}. Here it is written ${text}.`),
        isGuess: !/does not exist|extension/.test(error),
      };
  }
  return undefined;
};

export const otherSyntax: Rule = (given) => {
  const { sql, tokens, error } = given;
  for (const [i, token] of tokens.entries()) {
    const [a, b, c] = tokens.slice(i + 1);
    if (is(token, 'limit') && is(b, ',') && c)
      return replaced(
        given,
        spanOf([token, c]),
        `LIMIT ${c.value} OFFSET ${a!.value}`,
        'Two numbers after LIMIT belong to MySQL and SQLite. Here, OFFSET says how many rows to skip.',
      );
    if (is(token, 'sysdate') && !is(a, '('))
      return { ...replaced(given, token, 'now()', 'SYSDATE belongs to Oracle. Here it is now().'), isGuess: true };
    if (is(token, 'from') && is(a, 'dual'))
      return {
        ...replaced(
          given,
          spanOf([token, a!]),
          '',
          'DUAL belongs to Oracle. Here a query needs no FROM.',
          'Remove FROM dual',
        ),
        isGuess: true,
      };
    if (is(token, 'where') && is(a, 'rownum') && is(b, '<=', '<') && c?.kind === 'number')
      return {
        ...replaced(
          given,
          spanOf([token, c]),
          `LIMIT ${Number(c.value) - Number(is(b, '<'))}`,
          'ROWNUM belongs to Oracle. Here, LIMIT goes at the end of the query.',
        ),
        isGuess: true,
      };
    if (is(token, 'separator') && a?.kind === 'text')
      return {
        ...replaced(
          given,
          token,
          ',',
          'SEPARATOR belongs to MySQL. Here the separator is a second argument.',
          'Use a comma',
        ),
        isGuess: true,
      };
    if (is(token, 'regexp', 'rlike') && a?.kind === 'text')
      return {
        ...replaced(
          given,
          spanOf([token, a]),
          `~ ${quoteText(`.*(${a.value}).*`)}`,
          `${token.value.toUpperCase()} belongs to MySQL. Here, ~ matches a whole value against a pattern.`,
        ),
        isGuess: true,
      };
    if (is(token, '&') && is(a, '&'))
      return { ...replaced(given, spanOf([token, a!]), 'AND', 'SQL spells && as AND.'), isGuess: true };
    if (is(token, '=>') || (is(token, '=') && is(a, '<') && a!.start === token.end))
      return {
        ...replaced(
          given,
          is(token, '=>') ? token : spanOf([token, a!]),
          is(token, '=>') ? '>=' : '<=',
          'The equals sign comes second: >= and <=.',
        ),
        isGuess: true,
      };
    const json =
      is(token, '->>', '->') && /json/.test(error) && isName(tokens[i - 1]) && a && referenceEndingAt(tokens, i - 1);
    const field = json && jsonField(textAt(sql, json), textAt(sql, a));
    if (field)
      return replaced(
        given,
        spanOf([json, a]),
        field,
        'The JSON operators need an extension that Quern does not load. A cast to a STRUCT reads a field of JSON text.',
        'Use a cast',
      );
  }
  return undefined;
};

export const joinedWithPlus: Rule = ({ sql, error }) => {
  const operator = /argument types '([+&])\([^)]*(?:VARCHAR|STRING_LITERAL)/.exec(error)?.[1];
  const isValue = (node?: Node) => node?.kind !== 'number';
  const signs = allRuns(nest(sql))
    .flatMap((run) => split(run, ','))
    .flatMap((item) =>
      item.some(({ kind }) => kind === 'text') || item.every(isValue)
        ? item.filter((node) => is(node, operator ?? ''))
        : [],
    );
  return (
    signs[0] && {
      span: signs[0],
      explanation: `${operator} joins text in ${operator === '+' ? 'SQL Server' : 'Excel'}. Here that is ||.`,
      fixes: [fix(sql, 'Use ||', ...signs.map((sign) => ({ ...sign, text: '||' })))],
    }
  );
};

export function selectTop({ sql, tokens }: Case): Mistake | undefined {
  const i = tokens.findIndex(
    (token, n) =>
      is(token, 'top') &&
      is(tokens[n - 1], 'select', 'distinct') &&
      tokens[n + (is(tokens[n + 1], '(') ? 2 : 1)]?.kind === 'number',
  );
  if (i < 0) return undefined;
  const length = is(tokens[i + 1], '(') ? 4 : 2;
  const [span, count] = [spanOf(tokens.slice(i, i + length)), tokens[i + length / 2]!.value];
  const end = scopeAt(sql, span.start)?.query.end ?? sql.length;
  return {
    span,
    explanation: 'TOP belongs to other databases. Here, LIMIT goes at the end of the query.',
    fixes: [
      fix(
        sql,
        `Use LIMIT ${count}`,
        { start: span.start, end: tokens[i + length]?.start ?? span.end, text: '' },
        { start: end, end, text: `\nLIMIT ${count}` },
      ),
    ],
  };
}
