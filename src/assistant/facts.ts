import type { Catalog } from '../catalog/catalog';
import type { Result, Table } from '../catalog/table';
import { subjectOf } from '../formats/notes/note';
import type { Finding, Note, VerifiedQuery } from '../knowledge/knowledge';
import type { SentItem } from '../models/sent-item';
import type { Disclosure } from '../privacy/disclosure';
import { plainName } from '../sql/quote';
import type { Cell } from '../sql/types';
import { asData } from '../text/as-data';
import { counted } from '../text/wording';

/** Something that the model should know. It is sent once, and again only when its fingerprint changes. */
export interface Fact {
  key: string;
  fingerprint: string;
  describe(): Said | Promise<Said>;
}

/** Words for a model, and what of the user's is in them. */
export interface Said {
  text: string;
  holds: SentItem[];
}

/** A fact that is its own fingerprint, shortened to a hash. */
export function plainFact(key: string, text: string, holds: SentItem[] = [{ kind: 'other', text }]): Fact {
  let hash = 0;
  for (let i = 0; i < text.length; i++) hash = (Math.imul(hash, 31) + text.charCodeAt(i)) | 0;
  return { key, fingerprint: `${text.length}.${hash}`, describe: () => ({ text, holds }) };
}

export const resultKey = (result: Table) => `result:${result.id}`;

type Outline = Awaited<ReturnType<Disclosure['outline']>>['head'];

/** A result as a model is told of it, with anything else that is said about it. */
export function resultItem(
  told: Outline & { rows?: Cell[][]; warnings?: string[]; over_all_rows?: Record<string, object> },
  ...more: (string | false | undefined)[]
): SentItem {
  const { name, columns, row_count: count, rows = [], warnings = [], over_all_rows: ranges = {} } = told;
  const spans = Object.entries(ranges).map(
    ([column, figures]) =>
      `${column}: ${Object.entries(figures)
        .map((pair) => pair.join(' '))
        .join(', ')}`,
  );
  const about = [...more, count !== undefined && counted(count, 'row'), ...warnings, ...spans];
  return {
    kind: 'result',
    name,
    columns: columns.map((column) => column.name),
    rows,
    about: about.flatMap((one) => one || []),
    rowCounts: count === undefined ? [] : [count],
  };
}

export function resultFact(
  result: Result,
  conversationId: string,
  catalog: Catalog,
  disclosure: Disclosure,
  knownAs?: string,
): Fact {
  const { sql, author, editedFrom } = result.origin;
  const describe = async (): Promise<Said> => {
    if (knownAs) {
      const text = `The result ${plainName(knownAs)} is now called ${plainName(result.name)}.`;
      return { text, holds: [{ kind: 'other', text }] };
    }
    const { head } = await disclosure.outline(result);
    const question = disclosure.question(result);
    const purpose = question ? `, for ${asData(question)}` : '';
    if (result.origin.conversationId !== conversationId)
      return {
        text: `A result from another conversation${purpose}: ${asData(head)}`,
        holds: [resultItem(head, question)],
      };
    const earlier = catalog.get(editedFrom);
    const ran = earlier
      ? `The user edited the SQL of ${plainName(earlier.name)} and ran their version`
      : 'The user ran their own query';
    const how = author === 'user' ? ran : `An earlier query${purpose}`;
    const told = await disclosure.result(result);
    const query = disclosure.sql(sql, disclosure.isRestricted(result));
    return {
      text: `${how}:\n${query}\nIt gave: ${asData(told)}`,
      holds: [resultItem(told, author !== 'user' && question, query)],
    };
  };
  return { key: resultKey(result), fingerprint: result.name, describe };
}

const asNote = (key: string, text: string) => plainFact(key, text, [{ kind: 'note', text }]);

export const noteFact = (note: Note, disclosure: Disclosure) =>
  asNote(
    `note:${note.number}`,
    `[note ${note.number}] ${note.kind}${subjectOf(note) && ` of ${asData(subjectOf(note))}`}: ${asData(disclosure.note(note))}`,
  );

export function findingFact(finding: Finding, catalog: Catalog, disclosure: Disclosure): Fact {
  const result = catalog.result(finding.resultId);
  const describe = async (): Promise<Said> => {
    const head = result && (await disclosure.outline(result)).head;
    const text = `[finding ${finding.number}] of ${finding.date}: ${asData(disclosure.finding(finding))}`;
    return {
      text: `${text}\n${head ? `Its result: ${asData(head)}` : 'Its result has been deleted.'}`,
      holds: [{ kind: 'note', text }, ...(head ? [resultItem(head)] : [])],
    };
  };
  return { ...plainFact(`finding:${finding.number}`, finding.text + result?.name), describe };
}

export function verifiedFact(query: VerifiedQuery, disclosure: Disclosure): Fact {
  const hides = disclosure.restricts(query.sql);
  const parameters = query.parameters.map((parameter) =>
    hides && parameter.default !== undefined ? { ...parameter, default: '<private>' } : parameter,
  );
  const { name, description, questions } = query;
  return asNote(
    `verified:${name}`,
    `VERIFIED QUERY ${asData({ name, description, questions, parameters })}\n${disclosure.sql(query.sql)}`,
  );
}
