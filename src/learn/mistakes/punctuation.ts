import { keyConditions } from '../../catalog/key-conditions';
import { valuesAfterOr } from '../../sql/conditions';
import { RESERVED } from '../../sql/keywords';
import { is, isName, type Token } from '../../sql/lexer';
import { findByName } from '../../sql/names';
import { plainName, quoteName, quoteText } from '../../sql/quote';
import { expressionsOf, scopesOf } from '../../sql/scopes';
import { isGroup, nest, runs, spanOf, split, textAt, type Edit } from '../../sql/tree';
import { listed } from '../../text/wording';
import { allRuns, fix, insertion, nearest, replaced, type Case, type Rule } from './mistake';

const isParserError = ({ error }: Case) => error.startsWith('Parser Error');

/** Quotes from a word processor, MySQL's backticks and SQL Server's brackets. */
export const otherQuotes: Rule = ({ sql, tokens, tables }) => {
  const names = tables.flatMap((table) => [table, ...table.columns]);
  const isFree = (at: number) =>
    !tokens.some(({ kind, start, end }) => (kind === 'text' || kind === 'name') && start <= at && at < end);
  const kinds: [RegExp, (inner: string) => string | undefined, string, string][] = [
    [
      /[‘’]((?:[^‘’']|(?<=\p{L})’(?=\p{L}))*)[’‘']/gu,
      quoteText,
      'These are curly quotes, as a word processor makes. SQL needs straight ones.',
      'Use straight quotes',
    ],
    [
      /[“”„]([^“”"]*)[”“"]/g,
      (inner) => (findByName(names, inner) ? quoteName : quoteText)(inner),
      'These are curly quotes, as a word processor makes. SQL needs straight ones: single for text, and double for names.',
      'Use straight quotes',
    ],
    [
      /`([^`]+)`/g,
      plainName,
      'Backticks belong to MySQL. Here a name needs no quotes, or double quotes if it has a space.',
      'Replace the backticks',
    ],
    [
      /(?<![\w)\]])\[([^[\]]+)\]/g,
      (inner) => (findByName(names, inner) || /^\p{L}[\p{L} ]* \p{L}+$/u.test(inner) ? plainName(inner) : undefined),
      'Square brackets round names belong to SQL Server. Here a name needs no quotes, or double quotes if it has a space.',
      'Replace the brackets',
    ],
  ];
  for (const [pattern, mend, explanation, label] of kinds) {
    const edits = [...sql.matchAll(pattern)].flatMap(({ 0: all, 1: inner, index }): Edit[] => {
      const text = isFree(index) ? mend(inner!) : undefined;
      return text ? [{ start: index, end: index + all.length, text }] : [];
    });
    if (edits[0]) return { span: edits[0], explanation, fixes: [fix(sql, label, ...edits)] };
  }
  return undefined;
};

export const apostrophe: Rule = (given) => {
  const { sql, tokens } = given;
  const inner = tokens.find(
    (token, i) =>
      token.kind === 'text' &&
      tokens[i + 1]?.kind === 'word' &&
      tokens[i + 1]!.start === token.end &&
      sql.includes("'", token.end),
  );
  if (inner)
    return {
      ...replaced(
        given,
        { start: inner.end - 1, end: inner.end },
        "''",
        'An apostrophe ends the text here. Inside text, write it twice.',
        'Double the apostrophe',
      ),
      isGuess: true,
    };
  const open = tokens.at(-1);
  if (open?.kind !== 'text' || /^'(?:[^']|'')*'$/.test(textAt(sql, open))) return undefined;
  const end = open.start + textAt(sql, open).search(/\s*(\n|;|\s(ORDER|GROUP|LIMIT|AND|OR)\s|$)/);
  return {
    span: open,
    explanation: 'This text has no closing quote.',
    fixes: [fix(sql, 'Close the quote', insertion(end, "'"))],
  };
};

const KEYWORDS =
  'SELECT FROM WHERE GROUP ORDER HAVING LIMIT JOIN DISTINCT INNER LEFT BETWEEN LIKE DESC UNION CASE WHEN THEN ELSE'.split(
    ' ',
  );
const sorted = (word: string) => [...word].sort().join('');

export const misspeltKeyword: Rule = (given) => {
  const { sql, tokens, tables } = given;
  if (!isParserError(given)) return undefined;
  const names = tables.flatMap((table) => [table, ...table.columns]);
  for (const [i, token] of tokens.entries()) {
    const word = token.value.toUpperCase();
    if (/^(GROUP|ORDER)$/.test(word) && token.kind === 'word' && !is(tokens[i + 1], 'by'))
      return { ...replaced(given, token, `${word} BY`, `${word} is always followed by BY.`), isGuess: true };
    if (
      token.kind !== 'word' ||
      word.length < 3 ||
      RESERVED.has(token.value) ||
      KEYWORDS.includes(word) ||
      findByName(names, word) ||
      is(tokens[i - 1], 'as', '.')
    )
      continue;
    const meant =
      {
        GROUPBY: 'GROUP BY',
        ORDERBY: 'ORDER BY',
        SORT: 'ORDER',
        DESCENDING: 'DESC',
        ASCENDING: 'ASC',
        MINUS: 'EXCEPT',
      }[word] ??
      KEYWORDS.find(
        (keyword) =>
          sorted(keyword) === sorted(word) ||
          (word.length > 3 &&
            nearest(word, [keyword]) &&
            Math.abs(keyword.length - word.length) < 2 &&
            keyword[0] === word[0]),
      );
    if (meant)
      return {
        ...replaced(given, token, meant, `${textAt(sql, token)} is no word of SQL here. Did you mean ${meant}?`),
        isGuess: true,
      };
  }
  return undefined;
};

const CLAUSES = ['select', 'from', 'where', 'group', 'having', 'qualify', 'order', 'limit'];

export const clauseOrder: Rule = (given) => {
  const { sql } = given;
  for (const run of isParserError(given) ? allRuns(nest(sql.replace(/;\s*$/, ''))) : []) {
    if (!is(run[0], 'select') || run.some((node) => is(node, 'union', 'intersect', 'except'))) continue;
    const joinsLate = (i: number) =>
      is(run[i], 'join', 'left', 'inner', 'right', 'full') &&
      !is(run[i - 1], 'left', 'inner', 'right', 'full', 'outer') &&
      !isGroup(run[i + 1]);
    const starts = [...run.keys()].filter(
      (i) => (is(run[i], ...CLAUSES) && !is(run[i - 1], 'distinct')) || joinsLate(i),
    );
    const parts = starts.map((start, n) => ({
      nodes: run.slice(start, starts[n + 1]),
      rank: joinsLate(start) ? 1.5 : CLAUSES.indexOf(run[start]!.value),
    }));
    const nameOf = ({ nodes, rank }: (typeof parts)[0]) =>
      rank === 1.5 ? 'JOIN' : nodes[0]!.value.toUpperCase().replace(/GROUP|ORDER/, '$& BY');
    const twice = parts.find((part, n) => part.rank === 2 && parts[n - 1]?.rank === 2);
    if (twice)
      return replaced(given, twice.nodes[0]!, 'AND', 'A query has one WHERE. Join further tests to it with AND.');
    const late = parts.find((part, n) => n > 0 && part.rank < parts[n - 1]!.rank);
    if (!late) continue;
    const text = parts
      .toSorted((a, b) => a.rank - b.rank)
      .map(({ nodes }) => textAt(sql, nodes))
      .join('\n');
    const explanation = `${nameOf(late)} comes before ${nameOf(parts.find(({ rank }) => rank > late.rank)!)}. The order is always SELECT, FROM, JOIN, WHERE, GROUP BY, HAVING, ORDER BY, LIMIT.`;
    return {
      span: spanOf(late.nodes),
      explanation,
      fixes: [fix(sql, `Move ${nameOf(late)}`, { ...spanOf(run), text })],
    };
  }
  return undefined;
};

export const commaForAnd: Rule = (given) => {
  const clauses = scopesOf(given.sql).flatMap(({ query: { body } }) =>
    body.kind === 'select' ? [body.where, body.having] : [],
  );
  for (const { nodes } of clauses.filter((clause) => clause !== undefined)) {
    const [tests, commas] = [split(nodes, ','), nodes.filter((node) => is(node, ','))];
    if (!commas[0]) continue;
    const [first, ...values] = tests;
    if (is(first!.at(-2), '=', 'in') && values.every((value) => value.length === 1)) {
      const list = { start: first!.at(-2)!.start, end: nodes.at(-1)!.end };
      return replaced(
        given,
        list,
        `IN (${textAt(given.sql, [first!.at(-1)!, nodes.at(-1)!])})`,
        'A list of values goes in brackets, after IN.',
      );
    }
    return {
      span: commas[0],
      explanation: 'Tests are joined with AND or OR, not with commas.',
      fixes: [fix(given.sql, 'Use AND', ...commas.map((comma) => ({ ...comma, text: ' AND' })))],
    };
  }
  return undefined;
};

export const halfComparison: Rule = (given) => {
  for (const run of allRuns(nest(given.sql))) {
    const at = run.findIndex(
      (node, i) => is(node, 'and', 'or') && is(run[i + 1], '<', '>', '<=', '>=', '=', '<>', '!=', 'like'),
    );
    const before = run.findLastIndex((node, i) => i < at && is(node, '<', '>', '<=', '>=', '=', '<>', '!=', 'like'));
    const subject = textAt(
      given.sql,
      run.slice(
        run.findLastIndex((node, i) => i < before && is(node, 'where', 'having', 'on', 'and', 'or', 'when')) + 1,
        before,
      ),
    );
    if (at >= 0 && before >= 0)
      return {
        span: run[at + 1]!,
        explanation: `Each side of ${run[at]!.value.toUpperCase()} is a whole test, so ${subject} must be named again.`,
        fixes: [fix(given.sql, `Repeat ${subject}`, insertion(run[at + 1]!.start, `${subject} `))],
      };
    const chain = run.findIndex(
      (node, i) =>
        is(node, '<', '<=', '>', '>=') &&
        [2, 4].some((gap) => is(run[i + gap], '<', '<=', '>', '>=') && (gap === 2 || is(run[i + 2], '.'))),
    );
    if (chain < 0) continue;
    const middle = run.slice(chain + 1, chain + (is(run[chain + 2], '.') ? 4 : 2));
    return {
      span: spanOf(middle),
      explanation: 'Comparisons do not chain as they do in maths. Write two tests, joined with AND.',
      fixes: [fix(given.sql, 'Write two tests', insertion(middle.at(-1)!.end, ` AND ${textAt(given.sql, middle)}`))],
    };
  }
  return undefined;
};

export const spacedAlias: Rule = (given) => {
  const { tokens, sql } = given;
  const isWord = (token?: Token) => token?.kind === 'word' && !RESERVED.has(token.value);
  const at = tokens.findIndex(
    (token, i) =>
      is(token, 'as') &&
      isWord(tokens[i + 1]) &&
      isWord(tokens[i + 2]) &&
      tokens[i + 2]!.end > given.at &&
      tokens[i + 1]!.start <= given.at,
  );
  if (at < 0 || !isParserError(given)) return undefined;
  const end = tokens.findIndex((token, i) => i > at && !isWord(token));
  const words = tokens.slice(at + 1, end < 0 ? undefined : end);
  if (is(tokens[end], '(', '.')) return undefined;
  return {
    ...replaced(given, spanOf(words), quoteName(textAt(sql, words)), 'A name with a space in it needs double quotes.'),
    isGuess: true,
  };
};

export const missingComma: Rule = (given) => {
  const { sql, tokens } = given;
  const i = tokens.findIndex(({ end }) => end > given.at);
  if (!isParserError(given) || given.at < 0 || i < 1) return undefined;
  if (is(tokens[i - 1], ',') && RESERVED.has(tokens[i]!.value))
    return {
      ...replaced(given, tokens[i - 1]!, '', `No comma goes before ${textAt(sql, tokens[i]!)}.`, 'Remove the comma'),
      isGuess: true,
    };
  const columns = given.tables.flatMap((table) => table.columns);
  // The engine took the second of three names for a heading, and stopped at the third.
  const startsItem = (n: number) =>
    isName(tokens[n]) &&
    (findByName(columns, tokens[n]!.value) !== undefined || is(tokens[n + 1], '(', '.')) &&
    !is(tokens[n - 1], ',', 'as', '.', 'select', 'distinct', 'by', '(') &&
    tokens[n - 1]?.kind !== undefined &&
    (isName(tokens[n - 1]) || is(tokens[n - 1], ')'));
  const gaps = [i - 1, i].filter((n) => n > 1 && startsItem(n));
  if (!gaps.length) return undefined;
  return {
    span: tokens[gaps[0]!]!,
    isGuess: true,
    explanation: `A comma is missing before ${listed(gaps.map((n) => textAt(sql, tokens[n]!)))}. Commas keep the things in a list apart.`,
    fixes: [
      fix(
        sql,
        gaps.length > 1 ? 'Add the commas' : 'Add the comma',
        ...gaps.map((n) => insertion(tokens[n - 1]!.end, ',')),
      ),
    ],
  };
};

export const joinWithoutOn: Rule = ({ sql, tables, error }) => {
  for (const {
    query: { body },
  } of error.startsWith('Parser Error') ? scopesOf(sql) : []) {
    const sources = body.kind === 'select' ? body.sources : [];
    const at = sources.findIndex(
      ({ join, on, using }) =>
        join.includes('join') &&
        !['cross', 'natural', 'positional'].some((word) => join.includes(word)) &&
        !on &&
        !using,
    );
    if (at < 0) continue;
    const keys = sources.slice(0, at).flatMap((other) => keyConditions(sql, other, sources[at]!, tables));
    return {
      span: sources[at]!,
      explanation: `JOIN needs ON, to say which rows belong together.${keys[0] ? ` These tables are linked by ${keys[0]}.` : ''}`,
      fixes: keys.slice(0, 2).map((key) => fix(sql, `Add ON ${key}`, insertion(sources[at]!.end, ` ON ${key}`))),
    };
  }
  return undefined;
};

export const bareDate: Rule = (given) => {
  const found = [...given.sql.matchAll(/(?<![\w'-])\d{4}[-/]\d\d?[-/]\d\d?(?![\w'])/g)].filter(({ index }) =>
    given.tokens.some(({ kind, start }) => kind === 'number' && start === index),
  );
  const edits = found.map(({ 0: date, index }) => ({
    start: index,
    end: index + date.length,
    text: quoteText(date.replaceAll('/', '-')),
  }));
  return (
    edits[0] && {
      span: edits[0],
      explanation: `Without quotes, ${found[0]![0]} is arithmetic. A date goes in single quotes.`,
      fixes: [fix(given.sql, 'Quote the date', ...edits)],
    }
  );
};

export const loneValue: Rule = (given) => {
  if (!/to BOOL/.test(given.error)) return undefined;
  const found = scopesOf(given.sql)
    .flatMap(({ query }) => expressionsOf(query))
    .flatMap((nodes) => [...runs(nodes)])
    .flatMap((run) => valuesAfterOr(given.sql, run) ?? [])[0];
  return (
    found &&
    replaced(
      given,
      found.edit,
      found.edit.text,
      `Each side of OR is a whole test, and ${found.value} alone is none. Repeat ${found.subject}, or use IN.`,
      'Use IN',
    )
  );
};
