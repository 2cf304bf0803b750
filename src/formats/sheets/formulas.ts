import { columnIndex } from '../layout/range';
import type { Hint } from '../table/rows';

const REFERENCE = /(?<![\w.])\$?([A-Z]{1,3})\$?(\d+)(?![\w(])/g;

/** What a formula does with the other rows of its own column. Lines count from 1, and columns from 0. */
export function formulaKind(formula: string, line: number, column: number): Hint['formula'] {
  if (formula.includes('!')) return 'other';
  const references = [...formula.matchAll(REFERENCE)];
  const isOwnColumn = references.length
    ? references.every(([, letters, digits]) => columnIndex(letters!) === column && Number(digits) !== line)
    : /^SUBTOTAL\(\d+,\w*\[[^@#]/i.test(formula);
  if (!isOwnColumn) return 'other';
  const shape = formula
    .replace(REFERENCE, 'r')
    .replace(/^\+|\s|_xlfn\./g, '')
    .replace(/^(?:ROUND|IFERROR)\((.*),[^,]*\)$/i, '$1');
  if (/^(SUM\(|SUBTOTAL\((10)?9,|AGGREGATE\(9,)/i.test(shape) && /\)$/.test(shape) && !/[*/]/.test(shape)) return 'sum';
  if (/^(AVERAGE|MEDIAN|MAX|MIN|COUNTA?|STDEV[\w.]*|SUBTOTAL)\([^()]*\)$/i.test(shape) && /:|\[/.test(shape))
    return 'statistic';
  return references.length > 1 && /^[r()+-]+$/.test(shape) ? 'arithmetic' : 'other';
}
