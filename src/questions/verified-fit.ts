import type { VerifiedQuery } from '../knowledge/knowledge';
import { stem } from '../search/terms';
import { is, isName, lex } from '../sql/lexer';
import { sameName } from '../sql/names';
import type { Parameter } from '../sql/rewrite/parameters';
import { folded } from '../text/words';
import type { Asking } from './answer-reading';
import { datesOf } from './calendar';
import type { Lexicon } from './lexicon';
import { Num, Value, When } from './grammar/categories';
import { daysLater } from './period';
import { isA, type Mention } from './words/mention';
import { isTrusted } from './guesses';
import { mentionsIn } from './words/mentions';
import { isSilent } from './words/names';
import { synonymsOf } from './words/thesaurus';

export interface VerifiedFit {
  query: VerifiedQuery;
  values: Record<string, string>;
}

/** A parameter with the column that its query compares it with, and how. */
interface Slot extends Parameter {
  column: string;
  operator: string;
}

/** Little words that tell two values of one kind apart. */
const DIRECTIONS = new Set(['from', 'to']);
const isPolite = (word: string) =>
  isSilent(word) || /^(how|show|tell|give|list|get|find|want|like|know|see)$/.test(word);
const isYear = (text = '') => /^(19|20)\d\d$/.test(text);

function slotsOf({ sql, parameters }: VerifiedQuery): Slot[] {
  const tokens = lex(sql);
  return parameters.map((parameter) => {
    const at = tokens.findIndex(({ kind, value }) => kind === 'parameter' && value.slice(1) === parameter.name);
    const endsRange =
      is(tokens[at - 1], 'and') && tokens.slice(Math.max(0, at - 4), at).some((token) => is(token, 'between'));
    const isOperator = (i: number) =>
      is(tokens[i], '=', '<>', '!=', '<', '<=', '>', '>=', 'like', 'ilike', 'in', 'between', 'limit');
    const joint = tokens.findLastIndex((_, i) => i < at && isOperator(i));
    const operator = is(tokens[joint], 'between') ? (endsRange ? '<=' : '>=') : (tokens[joint]?.value ?? '');
    return { ...parameter, operator, column: tokens.slice(0, joint).findLast(isName)?.value ?? '' };
  });
}

/** The values that one mention gives to the slots that it suits. */
async function valuesFrom(
  mention: Mention,
  slots: Slot[],
  lexicon: Lexicon,
  { catalog, signal }: Asking,
): Promise<[string, string][]> {
  const first = (value: string, suits: (slot: Slot) => boolean) =>
    slots
      .filter(suits)
      .slice(0, 1)
      .map(({ name }): [string, string] => [name, value]);
  const holdsYears = (slot: Slot) => isYear(slot.default) || /year/i.test(slot.name + slot.column);
  if (isA(Value, mention)) {
    const { test } = mention.meaning;
    const [value, another] = test.kind === 'values' ? test.values : [];
    const { name } = lexicon.ref(test.field).column;
    return value && !another ? first(value, ({ type, column }) => type === 'text' && sameName(column, name)) : [];
  }
  if (isA(Num, mention) && !mention.meaning.percent && !mention.meaning.unit) {
    const { value } = mention.meaning;
    return first(value, (slot) => slot.type === 'number' && holdsYears(slot) === isYear(value));
  }
  if (!isA(When, mention)) return [];
  const { years, unit } = mention.meaning;
  const dated = slots.filter(({ type }) => type === 'date');
  if (!dated.length)
    return unit === 'year' ? first(String(years!.from), (slot) => slot.type === 'number' && holdsYears(slot)) : [];
  const { from, to } = await datesOf(mention.meaning, catalog, signal);
  const ends: Record<string, string | undefined> = {
    '>=': from,
    '>': from && daysLater(from, -1),
    '<': to,
    '<=': to && daysLater(to, -1),
    '=': unit === 'day' ? from : undefined,
  };
  const filled = dated.flatMap(({ name, operator }): [string, string][] =>
    ends[operator] ? [[name, ends[operator]]] : [],
  );
  // A period with two ends is not answered by a query that has only one.
  return filled.length === (dated[0]!.operator === '=' ? 1 : Number(Boolean(from)) + Number(Boolean(to))) ? filled : [];
}

/** A question's values for the slots, and the words that are left. */
async function parted(text: string, slots: Slot[], lexicon: Lexicon, asking: Asking) {
  const { words, mentions } = mentionsIn(text, lexicon);
  const starting = Map.groupBy(
    mentions.filter(({ guesses }) => guesses.every(isTrusted)),
    ({ from }) => from,
  );
  const likeliest = (a: Mention, b: Mention) => b.to - a.to || a.cost - b.cost;
  const values: [string, string][] = [];
  const rest: string[] = [];
  let hasStrayValue = false;
  for (let at = 0; at < words.length;) {
    const open = slots.filter(({ name }) => !values.some(([filled]) => filled === name));
    let next: number | undefined;
    for (const mention of (starting.get(at) ?? []).sort(likeliest)) {
      const found = await valuesFrom(mention, open, lexicon, asking);
      if (!found.length) continue;
      values.push(...found);
      const before = words[at - 1]?.text ?? '';
      rest.push(...found.map(([name]) => `$${name} ${DIRECTIONS.has(before) ? before : ''}`));
      next = mention.to;
      break;
    }
    if (next === undefined && !isPolite(words[at]?.text ?? '')) rest.push(words[at]!.stem);
    hasStrayValue ||= next === undefined && at > 0 && /^(\d|\p{Lu}\p{Ll})/u.test(words[at]!.raw);
    at = next ?? at + 1;
  }
  return { values: Object.fromEntries(values), rest, hasStrayValue };
}

function sameWords(asked: string[], example: string[]): boolean {
  const isAmong = (word: string, others: string[]) =>
    others.some(
      (other) =>
        other === word || (!word.startsWith('$') && (stem(other) === stem(word) || synonymsOf(word).has(other))),
    );
  return (
    asked.length > 0 && asked.every((word) => isAmong(word, example)) && example.every((word) => isAmong(word, asked))
  );
}

/** The verified query that a question names, or that has an example with the same words but for its values. */
export async function verifiedFit(
  question: string,
  queries: VerifiedQuery[],
  lexicon: Lexicon,
  asking: Asking,
): Promise<VerifiedFit | undefined> {
  const runs = ({ query, values }: VerifiedFit) =>
    query.parameters.every((parameter) => (values[parameter.name] ?? parameter.default) !== undefined);
  const named = queries
    .map((query) => ({ query, values: {} }))
    .find((fit) => runs(fit) && folded(fit.query.name) === folded(question));
  if (named) return named;
  const fits: VerifiedFit[] = [];
  for (const query of queries.filter(({ questions }) => questions.length)) {
    const slots = slotsOf(query);
    // Two numbers, or two values of one column, could go either way round.
    const kinds = slots.map(
      ({ type, column, operator, default: usual }) =>
        `${type} ${type === 'number' ? isYear(usual) : column} ${type === 'date' && operator}`,
    );
    const isPlain = new Set(kinds).size === kinds.length;
    const asked = await parted(question, slots, lexicon, asking);
    for (const text of query.questions) {
      const example = await parted(text, slots, lexicon, asking);
      const agrees =
        slots.every(({ name, default: usual }) => example.values[name] === usual) &&
        asked.rest.join() === example.rest.join();
      // An example whose values cannot be found in it may be about others than the defaults.
      const isOpen = example.hasStrayValue && slots.length > Object.keys(example.values).length;
      if (
        !(isPlain || agrees) ||
        isOpen ||
        !sameWords(asked.rest, example.rest) ||
        !runs({ query, values: asked.values })
      )
        continue;
      fits.push({ query, values: asked.values });
      break;
    }
  }
  return fits.length === 1 ? fits[0] : undefined;
}
