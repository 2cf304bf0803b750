import { expect, test } from 'vitest';
import { shortHeadings } from './headings';

test('long headings are shortened so that they still differ', () => {
  const grid = 'How far do you agree with each of these?';
  expect(
    shortHeadings([
      'Id',
      `${grid} [Pay is fair]`,
      `${grid} [Hours are fair]`,
      'Is there anything else that you would like to say?',
    ]),
  ).toEqual(['Id', '…[Pay is fair]', '…[Hours are fair]', 'Is there anything else that you…']);
});
