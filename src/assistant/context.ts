import type { Catalog } from '../catalog/catalog';
import { isResult, type Result, type Table } from '../catalog/table';
import { plainName } from '../sql/quote';
import type { Turn } from './conversation';
import { asData, type Disclosure } from './disclosure';

/** Something that the model should know. It is sent once, and again only when its fingerprint changes. */
export interface Fact {
  key: string;
  fingerprint: string;
  describe(): string | Promise<string>;
}

const OTHER_RESULTS = 10;

export const resultKey = (result: Table) => `result:${result.id}`;

const columnList = (table: Table) => table.columns.map(({ name, type }) => `${plainName(name)} ${type}`).join(', ');

function dateFact(): Fact {
  const now = new Date();
  const today = `${now.toLocaleDateString('sv-SE')}, a ${now.toLocaleDateString('en-US', { weekday: 'long' })}`;
  return { key: 'date', fingerprint: today, describe: () => `Today is ${today}.` };
}

function tableFact(table: Table, catalog: Catalog, disclosure: Disclosure): Fact {
  const names = (columns: string[]) => columns.map(plainName).join(', ');
  const keys = (table.foreignKeys ?? []).flatMap(({ columns, tableId, references }) => {
    const target = catalog.get(tableId);
    return target
      ? [`FOREIGN KEY (${names(columns)}) REFERENCES ${plainName(target.name)} (${names(references)})`]
      : [];
  });
  const parts = [
    columnList(table),
    ...(table.primaryKey?.length ? [`PRIMARY KEY (${names(table.primaryKey)})`] : []),
    ...keys,
  ];
  return {
    key: `table:${table.name}`,
    fingerprint: table.dataId,
    describe: async () =>
      `TABLE ${plainName(table.name)} (${parts.join(', ')})\n${table.rowCount} rows. Sample: ${asData(await disclosure.sample(table))}`,
  };
}

function resultFact(result: Result, turn: Turn, catalog: Catalog, disclosure: Disclosure, known?: string): Fact {
  const { sql, author, question, conversationId, editedFrom } = result.origin;
  const describe = async () => {
    if (known) return `The result ${plainName(known)} is now called ${plainName(result.name)}.`;
    if (conversationId !== turn.conversationId) {
      return `RESULT ${plainName(result.name)} (${columnList(result)}), ${result.rowCount} rows, from another conversation${question ? `, for ${asData(question)}` : ''}.`;
    }
    const earlier = catalog.get(editedFrom);
    const how =
      author !== 'user'
        ? 'An earlier query'
        : earlier
          ? `The user edited the SQL of ${plainName(earlier.name)} and ran their version`
          : 'The user ran their own query';
    return `${how}:\n${sql}\nIt gave: ${asData(await disclosure.result(result))}`;
  };
  return { key: resultKey(result), fingerprint: result.name, describe };
}

/**
 * What has changed in the workspace since the model last heard, as blocks to put before the question. Nothing that was
 * sent is ever edited, so the cache and the model's signed thinking both stay valid.
 */
export async function contextFor(
  turn: Turn,
  history: Turn[],
  catalog: Catalog,
  disclosure: Disclosure,
): Promise<{ schema: string; rest: string }> {
  const known: Turn['told'] = Object.assign({}, ...history.map((earlier) => earlier.told));
  const results = catalog.all.filter(isResult);
  const here = results.filter((result) => result.origin.conversationId === turn.conversationId).slice(-OTHER_RESULTS);
  const elsewhere = results
    .filter((result) => result.origin.conversationId !== turn.conversationId)
    .slice(-OTHER_RESULTS);
  const relevant = results.filter(
    (result) => known[resultKey(result)] || here.includes(result) || elsewhere.includes(result),
  );
  const schema = catalog.imported.map((table) => tableFact(table, catalog, disclosure));
  const rest = [
    dateFact(),
    ...relevant.map((result) => resultFact(result, turn, catalog, disclosure, known[resultKey(result)])),
  ];
  const current = new Set([...schema, ...rest].map((fact) => fact.key));
  const gone = Object.keys(known).filter((key) => known[key] && /^(table|result):/.test(key) && !current.has(key));
  const removals = gone.map((key): Fact => {
    const name = key.startsWith('table:') ? key.slice('table:'.length) : known[key]!;
    return { key, fingerprint: '', describe: () => `${plainName(name)} no longer exists.` };
  });

  const tell = async (facts: Fact[]) => {
    const lines: string[] = [];
    for (const fact of facts.filter(({ key, fingerprint }) => known[key] !== fingerprint)) {
      lines.push((await fact.describe()).replace(/<(?=\/?\s*context)/gi, '< \\'));
      turn.told[fact.key] = fact.fingerprint;
    }
    return lines.length ? `<context>\n${lines.join('\n\n')}\n</context>` : '';
  };
  return { schema: await tell([...removals, ...schema]), rest: await tell(rest) };
}
