import { expect, test } from 'vitest';
import { phrasesIn } from '../parse';
import { say } from '../say';
import { sqlOf } from '../sql/write-sql';
import { readExample, workspaceWith, WORKSPACES } from '../tables.testing';
import { GRAMMAR } from './grammar';

const workspaces = await Promise.all(Object.values(WORKSPACES).map(workspaceWith));
const lexicons = await Promise.all(workspaces.map(({ lexicon }) => lexicon()));
const examples = new Map(GRAMMAR.flatMap((rule) => Object.entries(rule.examples)));

test('every rule has an example', () => {
  expect(GRAMMAR.filter((rule) => !Object.keys(rule.examples).length).map(({ pattern }) => pattern)).toEqual([]);
});

test.each([...examples])('%s', async (example, plain) => {
  const { reading, lexicon, phrase, guesses } = readExample(example, lexicons);
  expect(say(reading, lexicon)).toBe(plain);
  expect(guesses.filter(({ kind }) => kind === 'left out')).toEqual([]);
  expect(
    phrasesIn(phrase).some(({ rule }) => rule && example in rule.examples),
    'it needs its rule',
  ).toBe(true);
  // A change is split by the most telling column once it is run.
  if (reading.change && !reading.groups.length) return;
  const sql = sqlOf(reading, lexicon);
  const { catalog, encoder } = workspaces[lexicons.indexOf(lexicon)];
  await encoder.unasked(() => catalog.prepareScores(sql));
  await catalog.use(sql, (session) => session.count(sql));
});
