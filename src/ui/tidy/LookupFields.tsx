import type { LookupKey } from '../../catalog/records/tidying';
import { findByName } from '../../sql/names';
import { kindOf, type Column } from '../../sql/types';
import { Check, Choice } from '../kit/Field';
import { useDataTables } from '../kit/workspace-context';
import { ColumnChoice, Repeated, TextField, Ticks, type FieldsProps } from './controls';
import { lookupIn } from './first-draft';

export function LookupFields({ step, table, columns, set }: FieldsProps<'lookup'>) {
  const others = useDataTables().filter(({ id, kind }) => id !== table.id && kind !== 'declared');
  const other = others.find(({ id }) => id === step.tableId);
  if (!others.length) return <p className="muted">Add the file that has the columns you want, then come back.</p>;
  const isDate = (within: Column[], name: string) => kindOf(findByName(within, name)?.type ?? '') === 'date';
  return (
    <>
      <Choice
        label="From the table"
        value={step.tableId}
        options={[
          ...(other ? [] : [[step.tableId, '(removed)'] as const]),
          ...others.map(({ id, name }) => [id, name] as const),
        ]}
        onChange={(id) =>
          set(
            lookupIn(
              table,
              others.find((one) => one.id === id)!,
              columns,
            ),
          )
        }
      />
      {other && (
        <>
          <Repeated
            items={step.keys}
            noun="match"
            blank={{ own: columns[0]!.name, theirs: other.columns[0]!.name }}
            onChange={(keys) => set({ keys })}
          >
            {(key, setKey, number) => (
              <>
                <ColumnChoice
                  label={number > 1 ? 'And where' : 'Where'}
                  columns={columns}
                  value={key.own}
                  onChange={(own) => setKey({ ...key, own, by: undefined })}
                />
                <ColumnChoice
                  label={`matches, in ${other.name}`}
                  columns={other.columns}
                  value={key.theirs}
                  onChange={(theirs) => setKey({ ...key, theirs, by: undefined })}
                />
                {(isDate(columns, key.own) || isDate(other.columns, key.theirs)) && (
                  <Choice
                    label="by"
                    value={key.by ?? ''}
                    options={[
                      ['', 'the exact date'],
                      ['month', 'month'],
                      ['year', 'year'],
                    ]}
                    onChange={(by) => setKey({ ...key, by: (by || undefined) as LookupKey['by'] })}
                  />
                )}
              </>
            )}
          </Repeated>
          <Ticks
            label="Bring"
            options={other.columns.map(({ name }) => name)}
            chosen={step.columns}
            onChange={(chosen) => set({ columns: chosen, as: undefined })}
          />
          {step.columns.length === 1 && (
            <TextField
              label="Call it"
              hint="Leave it blank to keep its name."
              value={step.as ?? ''}
              onChange={(as) => set({ as })}
            />
          )}
          <Check
            label="Add up the matching rows"
            hint="For a list of payments or orders, where many rows match."
            checked={Boolean(step.sum)}
            onChange={(sum) => set({ sum })}
          />
        </>
      )}
    </>
  );
}
