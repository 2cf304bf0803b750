import type { Table } from '../../catalog/table';
import { nameWords } from '../../text/words';
import { Rows } from '../grammar/categories';
import type { Guess } from '../guesses';
import type { Lexicon } from '../lexicon';
import { rowsCalled } from '../wording/names';
import { mention, type Mention } from './mention';
import { GENERIC_NOUNS, PEOPLE, ROLES, ROW_NOUNS } from './small-words';
import type { Word } from './tokens';

/** Whether a noun for people can mean a table's rows: they have an age or the like, and are not called something else. */
function arePeople(table: Table, noun: string, lexicon: Lexicon): boolean {
  const refs = lexicon.columnsOf(table);
  const called = [...nameWords(table.name), ...nameWords(rowsCalled(table, lexicon))];
  const role = called.find((word) => ROLES.has(word) || PEOPLE.has(word));
  if (role) return PEOPLE.has(noun) || PEOPLE.has(role);
  // With a column that says who, a row is something that they did.
  const saysWho = refs.some(
    ({ words: [first = '', second = 'name'], profile }) =>
      ROLES.has(first) && /^(id|name|no|number)$/.test(second) && (profile?.distinct ?? 0) < table.rowCount,
  );
  return !saysWho && refs.some(({ words }) => words.some((word) => /^(age|gender|sex|birth|dob|salary)$/.test(word)));
}

/** Whether a table has no noun of its own, and this one starts its name or several of its headings. */
function isCalled(table: Table, noun: string, lexicon: Lexicon): boolean {
  const headings = lexicon.columnsOf(table).filter(({ words }) => words[0] === noun);
  const areOfRows =
    headings.length > 1 && headings.every(({ words: [, second = 'name'] }) => !/^(id|name|no|number)$/.test(second));
  return (
    rowsCalled(table, lexicon) === 'rows' &&
    (areOfRows || (!headings.length && nameWords(table.name).join('').startsWith(noun)))
  );
}

/** Nouns that stand for rows without being the name of any table. */
export function rowNouns(words: Word[], lexicon: Lexicon): Mention[] {
  const { last } = lexicon.sources;
  return words.flatMap(({ stem, text, raw, quoted }, from) => {
    const span: [number, number] = [from, from + 1];
    const plural = stem !== text || undefined;
    const guesses: Guess[] = [{ kind: 'generic noun', words: raw }];
    if (quoted) return [];
    if (last && /^(those|these|them)$/.test(text))
      return mention(Rows, { table: last.id, plural: true }, span, { owner: last });
    if (ROW_NOUNS.has(stem)) return mention(Rows, { plural }, span, { cost: 0.6 });
    if (GENERIC_NOUNS.has(stem) || /^(those|these)$/.test(text)) return mention(Rows, { plural }, span, { guesses });
    const named = stem.length > 3 && plural ? lexicon.tables.filter((table) => isCalled(table, stem, lexicon)) : [];
    if (named.length)
      return named.map((owner) =>
        mention(Rows, { table: owner.id, plural }, span, {
          guesses: [{ kind: 'part of the file name', words: raw }],
          owner,
        }),
      );
    return (PEOPLE.has(stem) || ROLES.has(stem) ? lexicon.tables : [])
      .filter((table) => arePeople(table, stem, lexicon))
      .map((owner) => mention(Rows, { table: owner.id, plural }, span, { guesses, owner }));
  });
}
