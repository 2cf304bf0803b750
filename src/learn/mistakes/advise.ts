import { lex } from '../../sql/lexer';
import { listed, quoted } from '../../text/wording';
import { joinedWithPlus, otherFunction, otherSyntax, selectTop } from './dialects';
import { aggregateInWhere, manyValues, nestedAggregates, ungrouped, windowInFilter } from './grouping';
import type { Case, Mistake, Rule } from './mistake';
import { ambiguous, hiddenByAlias, spacedName, unknownColumn, unknownName } from './names';
import {
  apostrophe,
  bareDate,
  clauseOrder,
  commaForAnd,
  halfComparison,
  joinWithoutOn,
  loneValue,
  missingComma,
  misspeltKeyword,
  otherQuotes,
  spacedAlias,
} from './punctuation';
import { notAQuery } from './statements';

/** The most specific first. */
const RULES: Rule[] = [
  otherQuotes,
  apostrophe,
  selectTop,
  spacedName,
  clauseOrder,
  misspeltKeyword,
  otherSyntax,
  otherFunction,
  joinedWithPlus,
  bareDate,
  commaForAnd,
  halfComparison,
  joinWithoutOn,
  spacedAlias,
  missingComma,
  loneValue,
  manyValues,
  nestedAggregates,
  windowInFilter,
  hiddenByAlias,
  unknownColumn,
  unknownName,
  ungrouped,
  aggregateInWhere,
  ambiguous,
];
/** How many further mistakes a fix may have to get past. */
const MOST_ROUNDS = 4;

/** Gives the engine's error for a query, or nothing if it binds. */
export type Binder = (sql: string) => Promise<string | undefined>;

/** DuckDB quotes the line, shortened if it is long, with a caret under the place. */
function caretAt(sql: string, error: string): number {
  const [, label = '', number, shown = '', indent = ''] = /^(LINE +(\d+): )(.*)\n( *)\^/m.exec(error) ?? [];
  if (!number) return -1;
  const lines = sql.split('\n');
  const from = shown.slice(indent.length - label.length).replace(/\.\.\.$/, '');
  const column = shown.startsWith('...')
    ? (lines[Number(number) - 1]?.indexOf(from) ?? 0)
    : indent.length - label.length;
  return lines.slice(0, Number(number) - 1).reduce((sum, line) => sum + line.length + 1, 0) + Math.max(0, column);
}

function inPlainWords({ sql, error, tokens, at }: Case): Mistake {
  const span = (at >= 0
    ? tokens.find((token) => token.end > at)
    : /ends before/.test(error)
      ? tokens.at(-1)
      : tokens[0]) ?? { start: 0, end: sql.length };
  const near = /syntax error at or near "(.*)"/.exec(error)?.[1];
  const [, name, types] = /No function matches the given name and argument types '(.+?)\((.*)\)'/.exec(error) ?? [];
  const kinds = types
    ?.replace(/STRING_LITERAL|VARCHAR/g, 'text')
    .replace(/\w*INT\w*|DOUBLE|DECIMAL\(\d+,\d+\)/g, 'a number')
    .replace(/DATE|TIMESTAMP/g, 'a date')
    .replace(/INTERVAL/g, 'a duration');
  let explanation = error.split('\n')[0]!.replace(/^[\w ]+ Error: (.)/, (_, first: string) => first.toUpperCase());
  if (near)
    explanation = `Something is missing or out of place at ${quoted(near)}. Look just before it for a comma, bracket or keyword.`;
  if (name)
    explanation =
      name === 'sum' && types === 'INTERVAL'
        ? 'Durations are added up as seconds: to_seconds(sum(epoch(…))).'
        : `${name} cannot take ${listed(kinds!.split(', '))}. Convert the value with CAST, or change its column’s type.`;
  return { span, explanation, fixes: [] };
}

async function find(
  sql: string,
  error: string,
  tables: Case['tables'],
  bind: Binder,
  rules: Rule[],
  rounds: number,
): Promise<Mistake> {
  const given = { sql, error, tables, tokens: lex(sql), at: caretAt(sql, error) };
  for (const rule of rules) {
    const mistake = rule(given);
    if (!mistake) continue;
    const fixes: Mistake['fixes'] = [];
    for (const one of mistake.fixes) {
      const next = await bind(one.sql);
      const further =
        next && rounds > 0 && one.sql !== sql ? await find(one.sql, next, tables, bind, RULES, rounds - 1) : undefined;
      if (!next) fixes.push(one);
      // A further mistake is mended too, unless the user must choose how.
      else if (further?.fixes.length === 1) fixes.push({ ...one, sql: further.fixes[0]!.sql });
    }
    if (fixes.length || !mistake.isGuess) return { ...mistake, fixes };
  }
  return inPlainWords(given);
}

/** Puts an engine error in plain words, with its place and any fix that makes the whole query bind. Unless `mayWrite`, only one query is wanted. */
export const explainMistake = (sql: string, error: string, tables: Case['tables'], bind: Binder, mayWrite = false) =>
  find(sql, error, tables, bind, mayWrite ? RULES : [notAQuery, ...RULES], MOST_ROUNDS);
