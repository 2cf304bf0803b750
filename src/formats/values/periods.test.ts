import { expect, test } from 'vitest';
import { periodOf } from './periods';

test.each([
  [{ unit: 'year', year: 2025 }, ['2025', 'FY2025', 'X2025', '2025 [YR2025]']],
  [{ unit: 'quarter', year: 2025, month: 4 }, ['2025-Q2', '2025Q2', 'Q2 2025', "q2 '25"]],
  [
    { unit: 'month', year: 2025, month: 3 },
    ['2025-03', '2025/3', '2025M03', '202503', '3/2025', 'Mar-25', '2025 März'],
  ],
  [{ unit: 'month', month: 9 }, ['September', 'Sept.', ' sep ']],
  [{ unit: 'day', year: 2025, month: 3, day: 14 }, ['2025-03-14']],
  [undefined, ['', 'Marketing', '2025-13', '202500', 'Q5', '12', '2025 sales', '1234.05']],
])('%j', (period, texts) => {
  for (const text of texts) expect(periodOf(text), text).toEqual(period);
});
