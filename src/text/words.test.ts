import { expect, test } from 'vitest';
import { spellingGroups } from '../analysis/spellings';
import { folded, singular, wordsOf } from './words';

test.each([
  ['Łódź', 'lodz'],
  ['  Crème—Brûlée! ', 'creme brulee'],
  ['O’Neil’s Straße', 'oneils strasse'],
  ['東京', '東京'],
])('%s folds to %s', (text, plain) => expect(folded(text)).toBe(plain));

test('values that differ only in accents are offered for merging', () => {
  expect(spellingGroups(['Łódź', 'Lodz', 'Leeds'])).toHaveLength(1);
});

test.each(['OrderDate', 'order_date', 'ORDER DATE'])('%s has the words order and date', (name) =>
  expect(wordsOf(name)).toEqual(['order', 'date']),
);

test('a plural has its singular, and a word that only looks like one stays', () => {
  expect(['cities', 'boxes', 'people', 'status'].map(singular)).toEqual(['city', 'box', 'person', 'status']);
});
