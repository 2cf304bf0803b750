import { Plus, X } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import type { StepOf, TidyStep } from '../../catalog/records/tidying';
import type { DataTable } from '../../catalog/table';
import { findByName } from '../../sql/names';
import type { Column } from '../../sql/types';
import { Button } from '../kit/Button';
import { Check, Choice, Field } from '../kit/Field';
import { useLoaded } from '../kit/hooks';
import { useWorkspace } from '../kit/workspace-context';

import './tidy.css';

/** What every step's fields are given. `columns` are those that the step itself is given. */
export interface FieldsProps<Kind extends TidyStep['kind']> {
  step: StepOf<Kind>;
  table: DataTable;
  columns: Column[];
  set(change: Partial<StepOf<Kind>>): void;
}

export const TextField = ({
  label,
  hint,
  value,
  onChange,
}: {
  label: string;
  hint?: string;
  value: string;
  onChange(value: string): void;
}) => (
  <Field label={label} hint={hint}>
    <input value={value} onChange={(event) => onChange(event.target.value)} />
  </Field>
);

/** A column that has gone stays in the list, so that the form shows what the step still says. */
export const ColumnChoice = ({
  label,
  columns,
  value,
  onChange,
}: {
  label: string;
  columns: Column[];
  value: string;
  onChange(name: string): void;
}) => (
  <Choice
    label={label}
    value={value}
    onChange={onChange}
    options={[
      ...(findByName(columns, value) ? [] : [[value, value && `${value} (missing)`] as const]),
      ...columns.map(({ name }) => [name, name] as const),
    ]}
  />
);

export function Ticks({
  label,
  options,
  chosen,
  onChange,
}: {
  label: string;
  options: string[];
  chosen: string[];
  onChange(chosen: string[]): void;
}) {
  const all = [...chosen.filter((value) => !options.includes(value)), ...options];
  return (
    <fieldset>
      <legend>{label}</legend>
      <div className="ticks">
        {all.map((value) => (
          <Check
            key={value}
            label={value}
            checked={chosen.includes(value)}
            onChange={(on) => onChange(all.filter((other) => (other === value ? on : chosen.includes(other))))}
          />
        ))}
      </div>
    </fieldset>
  );
}

/** A column's values, to search and tick. */
export function ValueTicks({
  table,
  column,
  chosen,
  onChange,
}: {
  table: DataTable;
  column: string;
  chosen: string[];
  onChange(chosen: string[]): void;
}) {
  const { tidy } = useWorkspace();
  const [text, setText] = useState('');
  const { value = [] } = useLoaded((signal) => tidy.values(table, column, text, signal), [table.dataId, column, text]);
  return (
    <>
      <TextField label="Find values" value={text} onChange={setText} />
      <Ticks label="Values" options={value} chosen={chosen} onChange={onChange} />
    </>
  );
}

/** A list of like rows of fields, which can grow and shrink. */
export function Repeated<T>({
  items,
  noun,
  blank,
  onChange,
  children,
}: {
  items: T[];
  noun: string;
  blank: T;
  onChange(items: T[]): void;
  children(item: T, set: (item: T) => void, number: number): ReactNode;
}) {
  return (
    <div className="stack tight">
      {items.map((item, i) => (
        <div key={i} className="repeated">
          <div className="fields grow">{children(item, (next) => onChange(items.with(i, next)), i + 1)}</div>
          <Button
            icon={X}
            label={`Remove ${noun} ${i + 1}`}
            disabled={items.length === 1}
            onClick={() => onChange(items.toSpliced(i, 1))}
          />
        </div>
      ))}
      <div>
        <Button look="quiet" icon={Plus} onClick={() => onChange([...items, blank])}>
          Add a {noun}
        </Button>
      </div>
    </div>
  );
}
