/** The words that end the name of a column which tells things apart, as alternatives for a pattern. */
export const ID_WORDS = 'id|key|code|no|nr|num|number|ref|reference|sku|uuid';

const WHOLE = new RegExp(`^(${ID_WORDS})$`);

export const isIdWord = (word = '') => WHOLE.test(word);
