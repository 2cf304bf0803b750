/** Lower-case text without its accents, so that Łódź is lodz. */
export const unaccented = (text: string) =>
  /^[ -~]*$/.test(text)
    ? text.toLowerCase()
    : text
        .normalize('NFKD')
        .toLowerCase()
        .replace(/[\u0300-\u036f]/g, '')
        .replace(/[øłßæœđı]/g, (letter) => PLAIN[letter] ?? letter);

/** Text without case, accents or punctuation. */
export const folded = (text: string) =>
  unaccented(text)
    .replace(/['’]/g, '')
    .replace(/[^\p{L}\p{M}\p{N}]+/gu, ' ')
    .trim();

const PLAIN: Record<string, string> = { ø: 'o', ł: 'l', ß: 'ss', æ: 'ae', œ: 'oe', đ: 'd', ı: 'i' };

/** The words of a name or a sentence: OrderDate, order_date and "order date" are alike. */
export const wordsOf = (text: string) =>
  folded(text.replace(/(\p{Ll})(\p{Lu})/gu, '$1 $2').replace(/(\p{Lu})(\p{Lu}\p{Ll}{2})/gu, '$1 $2'))
    .split(' ')
    .filter(Boolean);

const IRREGULAR = new Map([
  ['people', 'person'],
  ['children', 'child'],
  ['men', 'man'],
  ['women', 'woman'],
  ['movies', 'movie'],
  ['series', 'series'],
  ['statuses', 'status'],
  ['bonuses', 'bonus'],
]);

export function singular(word: string): string {
  if (IRREGULAR.has(word)) return IRREGULAR.get(word)!;
  if (word === 'ids') return 'id';
  if (word.length < 4 || /(ss|us|is)$/.test(word)) return word;
  return word.replace(/(?<=..)ies$/, 'y').replace(/(?<=ss|x|ch|sh)es$|s$/, '');
}

/** A name's words in the singular. */
export const nameWords = (name: string) => wordsOf(name).map(singular);
