import { is, isName, lex } from '../../sql/lexer';
import { findByName, sameName } from '../../sql/names';
import { plainName, quoteName, quoteText } from '../../sql/quote';
import { labelOf, scopesOf } from '../../sql/scopes';
import { spanOf, textAt } from '../../sql/tree';
import { visibleAt } from '../../sql/visible-columns';
import { listed, quoted } from '../../text/wording';
import { fix, nearest, occurrence, type Case, type Mistake, type Rule } from './mistake';

export function unknownColumn(given: Case): Mistake | undefined {
  const { sql, error, tokens, tables } = given;
  const name =
    /Referenced column "?(.+?)"? (?:was )?not found|does not have a column named "(.+)"|column (\S+) must appear/
      .exec(error)
      ?.slice(1)
      .find(Boolean);
  const token = name && occurrence(given, name);
  if (!token) return undefined;
  const i = tokens.indexOf(token);
  const sources = visibleAt(sql, token.start, tables).filter(
    ({ label }) => !is(tokens[i - 1], '.') || sameName(label, tokens[i - 2]!.value),
  );
  const columns = sources.flatMap((source) => source.columns);
  if (findByName(columns, name)) return undefined;
  const guess = nearest(
    name,
    columns.map((column) => column.name),
  );
  const compared =
    is(tokens[i - 1], '=', '<>', '!=', 'like', 'ilike', 'then', 'else') ||
    is(
      tokens.slice(0, i).findLast((other) => !is(other, ',', '(') && other.kind !== 'name' && other.kind !== 'text'),
      'in',
    );
  const value = token.kind === 'name' ? token.value : textAt(sql, token);
  const asText = fix(sql, `Use ${quoteText(value)}`, { ...token, text: quoteText(value) });
  const asColumn = guess ? [fix(sql, `Use ${plainName(guess)}`, { ...token, text: plainName(guess) })] : [];
  if (compared && (token.kind === 'name' || !guess)) {
    const explanation =
      token.kind === 'name'
        ? 'Double quotes name a column. A text value takes single quotes.'
        : `There is no column ${quoted(value)}. A text value takes single quotes.`;
    return { span: token, explanation, fixes: [asText, ...asColumn] };
  }
  return {
    span: token,
    explanation: `There is no column ${quoted(value)}${
      guess || !columns.length
        ? ''
        : `. The columns are ${listed(
            columns.map((column) => column.name),
            8,
          )}`
    }.`,
    fixes: asColumn,
  };
}

export function unknownName(given: Case): Mistake | undefined {
  const [, kind, name] = /(Table|Function) with name (.+) does not exist/.exec(given.error) ?? [];
  const token = name && occurrence(given, name);
  if (!token) return undefined;
  const guess = nearest(
    name,
    kind === 'Table'
      ? given.tables.map((table) => table.name)
      : (/Did you mean "(.+)"/.exec(given.error)?.slice(1) ?? []),
  );
  return {
    span: token,
    explanation: `There is no ${kind!.toLowerCase()} ${quoted(name)}.`,
    fixes: guess ? [fix(given.sql, `Use ${plainName(guess)}`, { ...token, text: plainName(guess) })] : [],
  };
}

export function ambiguous({ sql, error, tokens, tables, at }: Case): Mistake | undefined {
  const name = /Ambiguous reference to column name "(.+?)"/.exec(error)?.[1];
  const bare = tokens.filter(
    (token, i) =>
      isName(token) && sameName(token.value, name ?? '') && !is(tokens[i - 1], '.', 'as') && !is(tokens[i + 1], '.'),
  );
  const token = bare.find((one) => one.end > at) ?? bare[0];
  if (!name || !token) return undefined;
  const owners = visibleAt(sql, token.start, tables)
    .filter(({ columns }) => findByName(columns, name))
    .map(({ label }) => `${plainName(label)}.${textAt(sql, token)}`);
  return {
    span: token,
    explanation: `More than one table here has a column ${quoted(name)}. Say which you mean.`,
    fixes: owners.slice(0, 3).map((text) => fix(sql, `Use ${text}`, { ...token, text })),
  };
}

export const hiddenByAlias: Rule = (given) => {
  const name = /Referenced table "(.+?)" not found/.exec(given.error)?.[1];
  const token = name && given.tokens.find((one, i) => sameName(one.value, name) && is(given.tokens[i + 1], '.'));
  if (!token) return undefined;
  const sources = scopesOf(given.sql).flatMap(({ query: { body } }) => (body.kind === 'select' ? body.sources : []));
  const [written, alias] = [textAt(given.sql, token), sources.find(({ table }) => sameName(table ?? '', name))?.alias];
  const label = alias ?? nearest(name, sources.map(labelOf));
  const uses = given.tokens.filter((one, i) => sameName(one.value, name) && is(given.tokens[i + 1], '.'));
  return {
    span: token,
    explanation: alias
      ? `In this query, ${written} is now called ${alias}, and answers to no other name.`
      : `${written} is not among the tables after FROM. Join it before you use its columns.`,
    fixes: label ? [fix(given.sql, `Use ${label}`, ...uses.map((use) => ({ ...use, text: plainName(label) })))] : [],
  };
};

/** A name with a space in it, written without quotes. */
export const spacedName: Rule = (given) => {
  const { sql, tokens, tables } = given;
  for (const name of tables
    .flatMap((table) => [table, ...table.columns])
    .map((one) => one.name)
    .filter((one) => one.includes(' '))) {
    const count = lex(name).length;
    const spans = tokens.flatMap((token, i) =>
      token.kind === 'word' && sameName(textAt(sql, tokens.slice(i, i + count)), name)
        ? spanOf(tokens.slice(i, i + count))
        : [],
    );
    if (spans[0])
      return {
        span: spans[0],
        isGuess: true,
        explanation: `${quoted(name)} has a space in it, so it needs double quotes.`,
        fixes: [fix(sql, `Use ${quoteName(name)}`, ...spans.map((span) => ({ ...span, text: quoteName(name) })))],
      };
  }
  return undefined;
};
