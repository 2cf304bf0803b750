import type { Catalog } from '../catalog/catalog';
import { joinKeysOf, tableKeys } from '../catalog/keys';
import type { Result, Table } from '../catalog/table';
import { subjectOf } from '../formats/notes/note';
import type { Finding, Note, VerifiedQuery } from '../knowledge/knowledge';
import type { Disclosure } from '../privacy/disclosure';
import type { ValueMatch } from '../search/finder';
import { plainName } from '../sql/quote';
import { asData } from '../text/as-data';
import { clipped } from '../text/wording';

/** Something that the model should know. It is sent once, and again only when its fingerprint changes. */
export interface Fact {
  key: string;
  fingerprint: string;
  describe(): string | Promise<string>;
}

/** A fact that is its own fingerprint, shortened to a hash. */
export function plainFact(key: string, text: string): Fact {
  let hash = 0;
  for (let i = 0; i < text.length; i++) hash = (Math.imul(hash, 31) + text.charCodeAt(i)) | 0;
  return { key, fingerprint: `${text.length}.${hash}`, describe: () => text };
}

export const resultKey = (result: Table) => `result:${result.id}`;

/** Roughly the tokens that a table's description takes. */
export const tableTokens = (table: Table) =>
  20 + table.columns.reduce((sum, { name }) => sum + name.length / 3 + (table.rowCount ? 28 : 4), 0);

export function tableFact(table: Table, catalog: Catalog, disclosure: Disclosure, brief = false): Fact {
  const names = (columns: string[]) => columns.map(plainName).join(', ');
  const { primaryKey } = tableKeys(table);
  const lines = [
    `TABLE ${plainName(table.name)}, ${table.kind === 'declared' ? 'declared without data' : `${table.rowCount} rows`}`,
    ...table.columns.map((column, i) => {
      const about = brief ? '' : disclosure.profile(table, column, table.profiles?.[i]);
      return `  ${plainName(column.name)} ${disclosure.type(table, column)}${about && ` -- ${about}`}`;
    }),
    ...(primaryKey.length ? [`  PRIMARY KEY (${names(primaryKey)})`] : []),
    ...joinKeysOf(table, catalog.all).map(
      ({ columns, target, references, status }) =>
        `  FOREIGN KEY (${names(columns)}) REFERENCES ${plainName(target.name)} (${names(references)})${status === 'inferred' ? ' -- inferred' : ''}`,
    ),
  ].join('\n');
  return {
    key: `table:${table.name}`,
    fingerprint: plainFact('', table.dataId + lines).fingerprint,
    async describe() {
      const sample = brief ? undefined : await disclosure.sample(table);
      return sample ? `${lines}\n  Sample: ${asData(sample)}` : lines;
    },
  };
}

export function resultFact(
  result: Result,
  conversationId: string,
  catalog: Catalog,
  disclosure: Disclosure,
  knownAs?: string,
): Fact {
  const { sql, author, question, editedFrom } = result.origin;
  const describe = async () => {
    if (knownAs) return `The result ${plainName(knownAs)} is now called ${plainName(result.name)}.`;
    if (result.origin.conversationId !== conversationId) {
      return `A result from another conversation${question ? `, for ${asData(question)}` : ''}: ${asData((await disclosure.outline(result)).head)}`;
    }
    const earlier = catalog.get(editedFrom);
    const ran = earlier
      ? `The user edited the SQL of ${plainName(earlier.name)} and ran their version`
      : 'The user ran their own query';
    const how = author === 'user' ? ran : `An earlier query${question ? `, for ${asData(question)}` : ''}`;
    const rows = asData(await disclosure.result(result));
    return `${how}:\n${disclosure.sql(sql, disclosure.isRestricted(result))}\nIt gave: ${rows}`;
  };
  return { key: resultKey(result), fingerprint: result.name, describe };
}

export const noteFact = (note: Note, disclosure: Disclosure) =>
  plainFact(
    `note:${note.number}`,
    `[note ${note.number}] ${note.kind}${subjectOf(note) && ` of ${asData(subjectOf(note))}`}: ${asData(disclosure.note(note))}`,
  );

export function findingFact(finding: Finding, catalog: Catalog, disclosure: Disclosure): Fact {
  const result = catalog.result(finding.resultId);
  const describe = async () => {
    const source = result
      ? `Its result: ${asData((await disclosure.outline(result)).head)}`
      : 'Its result has been deleted.';
    return `[finding ${finding.number}] of ${finding.date}: ${asData(disclosure.finding(finding))}\n${source}`;
  };
  return { ...plainFact(`finding:${finding.number}`, finding.text + result?.name), describe };
}

export function verifiedFact(query: VerifiedQuery, disclosure: Disclosure): Fact {
  const hides = disclosure.restricts(query.sql);
  const parameters = query.parameters.map((parameter) =>
    hides && parameter.default !== undefined ? { ...parameter, default: '<private>' } : parameter,
  );
  const { name, description, questions } = query;
  return plainFact(
    `verified:${name}`,
    `VERIFIED QUERY ${asData({ name, description, questions, parameters })}\n${disclosure.sql(query.sql)}`,
  );
}

/** Stored values that the user's words may mean, and a few of the rows that hold them. */
export async function describeMatches(found: ValueMatch[], disclosure: Disclosure): Promise<string> {
  const matches = disclosure.matches(found);
  const lines = matches.map(
    ({ phrase, table, column, value, how }) =>
      `${phrase.text ? `${asData(phrase.text)} ${how === 'exact' ? 'is' : 'may be'}` : 'Close in meaning:'} ${plainName(table.name)}.${plainName(column)} = ${asData(clipped(value, 100))}`,
  );
  const firsts = [
    ...Map.groupBy(
      matches.filter(({ how }) => how !== 'part'),
      ({ table }) => table.id,
    ).values(),
  ]
    .slice(0, 2)
    .map(([first]) => first!);
  for (const { table, column, value } of firsts) {
    const filter = {
      column: { name: column, type: 'VARCHAR' },
      any: false,
      conditions: [{ operator: 'equals' as const, value }],
    };
    const rows = await disclosure.sample(table, { sort: [], filters: [filter] }, 2);
    if (rows) lines.push(`Some rows of ${plainName(table.name)} with ${asData(value)}: ${asData(rows)}`);
  }
  return lines.join('\n');
}
