import type { RowTest, TidyStep } from '../../catalog/records/tidying';
import type { DataTable } from '../../catalog/table';
import type { ChosenType, DateOrder, DecimalMark } from '../../formats/read-types';
import { periodsAcross, yearNamedBy } from '../../prepare/tidy/periods-across';
import type { Column } from '../../sql/types';
import { Check, Choice, Field } from '../kit/Field';
import { SortFields } from './SortFields';
import { Repeated, TextField, Ticks, ValueTicks, type FieldsProps } from './controls';
import { FormulaFields } from './FormulaFields';
import { LookupFields } from './LookupFields';
import { MergeFields } from './MergeFields';

const TESTS: RowTest[] = ['is', 'is not', 'contains', 'is empty', 'is below', 'is above'];
const namesOf = (columns: Column[]) => columns.map(({ name }) => name);

const TypeFields = ({ step, set }: FieldsProps<'type'>) => (
  <div className="fields">
    <Choice
      label="Make it"
      value={step.to}
      options={[
        ['text', 'Text'],
        ['number', 'Numbers'],
        ['date', 'Dates'],
      ]}
      onChange={(to) => set({ to: to as ChosenType })}
    />
    {step.to === 'number' && (
      <Choice
        label="Decimal mark"
        value={step.decimalMark ?? '.'}
        options={[
          ['.', 'Point (1,234.5)'],
          [',', 'Comma (1.234,5)'],
        ]}
        onChange={(mark) => set({ decimalMark: mark as DecimalMark })}
      />
    )}
    {step.to === 'date' && (
      <Choice
        label="Date order"
        value={step.dateOrder ?? 'day'}
        options={[
          ['day', 'Day first (31/01)'],
          ['month', 'Month first (01/31)'],
        ]}
        onChange={(order) => set({ dateOrder: order as DateOrder })}
      />
    )}
  </div>
);

const ReplaceFields = ({ step, set }: FieldsProps<'replace'>) => (
  <>
    <div className="fields">
      <TextField
        label="Find"
        hint="Leave it blank to find empty values."
        value={step.find}
        onChange={(find) => set({ find })}
      />
      <TextField label="Replace with" value={step.with} onChange={(by) => set({ with: by })} />
    </div>
    <Check label="Also inside longer values" checked={Boolean(step.within)} onChange={(within) => set({ within })} />
  </>
);

const SplitFields = ({ step, set }: FieldsProps<'split'>) => (
  <>
    <TextField
      label="Split at"
      hint={step.separator === ' ' ? 'A space.' : undefined}
      value={step.separator}
      onChange={(separator) => set({ separator })}
    />
    <Repeated
      items={step.into}
      noun="part"
      blank={`${step.column} ${step.into.length + 1}`}
      onChange={(into) => set({ into })}
    >
      {(name, setName, number) => <TextField label={`Name of part ${number}`} value={name} onChange={setName} />}
    </Repeated>
  </>
);

const ExcludeFields = ({ step, table, set }: FieldsProps<'exclude'>) => (
  <>
    <Choice
      label="Leave out rows where it"
      value={step.test}
      options={TESTS.map((test) => [test, test])}
      onChange={(test) => set({ test: test as RowTest, values: [] })}
    />
    {(step.test === 'is' || step.test === 'is not') && (
      <ValueTicks table={table} column={step.column} chosen={step.values} onChange={(values) => set({ values })} />
    )}
    {/contains|below|above/.test(step.test) && (
      <TextField
        label="Value"
        hint={step.test === 'contains' ? undefined : 'A number, or a date such as 2026-01-31.'}
        value={step.values[0] ?? ''}
        onChange={(value) => set({ values: [value] })}
      />
    )}
  </>
);

const GroupFields = ({ step, set }: FieldsProps<'group'>) => (
  <>
    <Repeated items={step.rules} noun="rule" blank={{ contains: '', group: '' }} onChange={(rules) => set({ rules })}>
      {(rule, setRule, number) => (
        <>
          <TextField
            label={number > 1 ? 'Or else, if it contains' : 'If it contains'}
            value={rule.contains}
            onChange={(contains) => setRule({ ...rule, contains })}
          />
          <TextField label="its group is" value={rule.group} onChange={(group) => setRule({ ...rule, group })} />
        </>
      )}
    </Repeated>
    <div className="fields">
      <TextField label="Group for the rest" value={step.otherwise} onChange={(otherwise) => set({ otherwise })} />
      <TextField label="New column’s name" value={step.name} onChange={(name) => set({ name })} />
    </div>
  </>
);

function UnpivotFields({ step, table, columns, set }: FieldsProps<'unpivot'>) {
  const periods = periodsAcross(columns);
  return (
    <>
      {periods.length > 0 && (
        <Check
          label="Every month or year across the columns"
          hint="Any that a later file adds will come too."
          checked={step.columns === 'periods'}
          onChange={(on) => set({ columns: on ? 'periods' : periods.map(({ column }) => column.name) })}
        />
      )}
      {(step.columns !== 'periods' || !periods.length) && (
        <Ticks
          label="Columns"
          options={namesOf(columns)}
          chosen={step.columns === 'periods' ? [] : step.columns}
          onChange={(chosen) => set({ columns: chosen })}
        />
      )}
      <div className="fields">
        <TextField label="Column for their names" value={step.name} onChange={(name) => set({ name })} />
        <TextField label="Column for their values" value={step.value} onChange={(value) => set({ value })} />
        {step.columns === 'periods' && periods.some(({ year }) => !year) && (
          <Field label="Year of the first">
            <input
              type="number"
              min={1000}
              max={9999}
              placeholder={String(yearNamedBy(table) ?? '')}
              value={step.year ?? ''}
              onChange={({ target }) => set({ year: Number(target.value) || undefined })}
            />
          </Field>
        )}
      </div>
    </>
  );
}

/** The fields of a step of any kind, apart from its column. */
export function StepFields({
  step,
  onChange,
  ...rest
}: {
  step: TidyStep;
  table: DataTable;
  columns: Column[];
  onChange(step: TidyStep): void;
}) {
  const set = (change: Partial<TidyStep>) => onChange({ ...step, ...change } as TidyStep);
  const props = { ...rest, set };
  switch (step.kind) {
    case 'rename':
      return <TextField label="New name" value={step.to} onChange={(to) => set({ to })} />;
    case 'hide':
      return <p className="muted">It leaves the table, and comes back if you take this step out.</p>;
    case 'fill':
      return <p className="muted">Each empty value takes the nearest one above it.</p>;
    case 'type':
      return <TypeFields step={step} {...props} />;
    case 'merge':
      return <MergeFields key={step.column} step={step} {...props} />;
    case 'replace':
      return <ReplaceFields step={step} {...props} />;
    case 'empty':
      return (
        <ValueTicks
          table={rest.table}
          column={step.column}
          chosen={step.values}
          onChange={(values) => set({ values })}
        />
      );
    case 'split':
      return <SplitFields step={step} {...props} />;
    case 'dedupe':
      return (
        <Ticks
          label="Compare only these columns (or else all)"
          options={namesOf(rest.columns)}
          chosen={step.columns}
          onChange={(columns) => set({ columns })}
        />
      );
    case 'exclude':
      return <ExcludeFields step={step} {...props} />;
    case 'calculate':
      return <FormulaFields step={step} {...props} />;
    case 'group':
      return <GroupFields step={step} {...props} />;
    case 'sort':
      return <SortFields step={step} {...props} />;
    case 'lookup':
      return <LookupFields step={step} {...props} />;
    case 'unpivot':
      return <UnpivotFields step={step} {...props} />;
  }
}
