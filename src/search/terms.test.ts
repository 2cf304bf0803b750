import { expect, test } from 'vitest';
import { stem } from './terms';

test('the forms of a word have one stem', () => {
  for (const forms of ['enrolled enrolment enrols', 'refunds refunded', 'cities city', 'people person'])
    expect(new Set(forms.split(' ').map(stem)).size, forms).toBe(1);
});

test('words that only start alike do not, and a code stays as it is', () => {
  expect(stem('station')).not.toBe(stem('state'));
  expect(stem('corner')).not.toBe(stem('corn'));
  expect(stem('q3sale')).toBe('q3sale');
});
