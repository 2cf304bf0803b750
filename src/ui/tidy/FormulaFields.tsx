import { useState } from 'react';
import { plainName } from '../../sql/quote';
import { kindOf } from '../../sql/types';
import { Choice } from '../kit/Field';
import { ColumnChoice, TextField, type FieldsProps } from './controls';

const OPERATORS = [
  ['-', 'minus'],
  ['+', 'plus'],
  ['*', 'times'],
  ['/', 'divided by'],
] as const;

/** Two columns and an operator write the formula, which can then be changed as SQL. */
export function FormulaFields({ step, columns, set }: FieldsProps<'calculate'>) {
  const usable = columns.filter(({ type }) => kindOf(type) === 'number' || kindOf(type) === 'date');
  const [parts, setParts] = useState({ left: '', operator: '-', right: '' });
  function build(change: Partial<typeof parts>) {
    const { left, operator, right } = { ...parts, ...change };
    setParts({ left, operator, right });
    const second = right ? plainName(right) : '';
    // Dividing by zero gives an empty value, not infinity.
    if (left)
      set({
        expression: `${plainName(left)} ${operator} ${operator === '/' && right ? `nullif(${second}, 0)` : second}`,
      });
  }
  return (
    <>
      <TextField label="New column’s name" value={step.name} onChange={(name) => set({ name })} />
      <div className="fields">
        <ColumnChoice label="Take" columns={usable} value={parts.left} onChange={(left) => build({ left })} />
        <Choice
          label="Operation"
          value={parts.operator}
          options={[...OPERATORS]}
          onChange={(operator) => build({ operator })}
        />
        <ColumnChoice
          label="The other column"
          columns={usable}
          value={parts.right}
          onChange={(right) => build({ right })}
        />
      </div>
      <TextField
        label="Formula"
        hint="You can finish it with a number, or write any SQL about one row."
        value={step.expression}
        onChange={(expression) => set({ expression })}
      />
    </>
  );
}
