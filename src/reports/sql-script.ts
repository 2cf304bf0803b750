import { currentSql, inputsOf, withAncestors } from '../catalog/ancestry';
import type { Catalog } from '../catalog/catalog';
import { mentionedNames } from '../sql/lexer';
import { listed } from '../text/wording';
import { isDataTable, isImported, type Result, type Table } from '../catalog/table';
import { STATISTICS_SQL, usesStatistics } from '../engine/statistics';
import { plainName, quoteText } from '../sql/quote';

const comment = (text: string) => text.replace(/^/gm, '-- ').replaceAll('\r', '');

/** A script for DuckDB on the command line that makes these results again, with every result behind them spelled out. */
export async function scriptOf(catalog: Catalog, title: string, results: Result[]): Promise<string> {
  const chain = withAncestors(catalog, results);
  const queries = await Promise.all(chain.map((result) => currentSql(catalog, result)));
  const sources = chain.flatMap((result) => inputsOf(catalog, result));
  const tables = [...new Set(sources.flatMap(({ now }) => (isDataTable(now) ? [now] : [])))];
  const gone = [...new Set(sources.flatMap(({ then, now }) => (now ? [] : [then.name])))];
  const load = (table: Table) =>
    `${isImported(table) ? `From ${listed(table.sources.map(({ fileName }) => fileName))}: ` : ''}${table.columns.map(({ name, type }) => `${plainName(name)} ${type}`).join(', ')}\nCREATE TABLE ${plainName(table.name)} AS FROM ${quoteText(`${table.name}.parquet`)};`;
  return (
    [
      comment(title),
      comment(
        'This script needs the tables below. Export each from Quern as Parquet, which keeps\nits cleaning and types, and uncomment its CREATE TABLE line.',
      ),
      ...tables.map((table) => comment(load(table))),
      ...gone.map((name) => comment(`It also needs ${plainName(name)}, which had been deleted from Quern.`)),
      ...(queries.some((sql) => mentionedNames(sql).has('local_time'))
        ? ['CREATE OR REPLACE TEMP MACRO local_time(t) AS t::TIMESTAMPTZ::TIMESTAMP;']
        : []),
      ...(queries.some(usesStatistics) ? [`${comment("Quern's statistical functions.")}\n${STATISTICS_SQL}`] : []),
      ...chain.map((result, i) => {
        const name = plainName(result.name);
        const heading = result.origin.question ? `${comment(result.origin.question)}\n` : '';
        return `${heading}CREATE OR REPLACE TEMP TABLE ${name} AS FROM (\n${queries[i]}\n);\nFROM ${name};`;
      }),
    ].join('\n\n') + '\n'
  );
}
