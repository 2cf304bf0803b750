import type { Catalog } from '../catalog/catalog';
import type { Result, Table } from '../catalog/table';
import { subjectOf } from '../formats/notes/note';
import type { Finding, Note, VerifiedQuery } from '../knowledge/knowledge';
import type { Disclosure } from '../privacy/disclosure';
import { plainName } from '../sql/quote';
import { asData } from '../text/as-data';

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
