import { useState } from 'react';
import type { SortGroup } from '../../catalog/records/tidying';
import { messageOf } from '../../text/errors';
import { Button } from '../kit/Button';
import { Check, Choice, Field } from '../kit/Field';
import { Notice } from '../kit/Notice';
import { useDataTables, useWorkspace } from '../kit/workspace-context';
import { ColumnChoice, Repeated, TextField, type FieldsProps } from './controls';

/** Takes groups and their examples from a table that has them in two columns. */
function FromTable({ onTaken }: { onTaken(groups: SortGroup[]): void }) {
  const { tidy } = useWorkspace();
  const textsOf = (columns: { name: string; type: string }[] = []) => columns.filter(({ type }) => type === 'VARCHAR');
  const tables = useDataTables().filter(({ columns, rowCount }) => rowCount && textsOf(columns).length > 1);
  const [chosen, choose] = useState<{ id?: string; text?: string; group?: string }>({});
  const [problem, setProblem] = useState<string>();
  const table = tables.find(({ id }) => id === chosen.id) ?? tables.at(-1);
  if (!table) return null;
  const columns = textsOf(table.columns);
  const { text = columns[0]?.name ?? '', group = columns.at(-1)?.name ?? '' } = chosen;
  const take = () =>
    tidy.examplesIn(table, text, group).then(
      (groups) => (setProblem(undefined), onTaken(groups)),
      (error: unknown) => setProblem(messageOf(error)),
    );
  return (
    <details>
      <summary>Take the groups from a table</summary>
      <div className="repeated">
        <div className="fields grow">
          <Choice
            label="Table"
            value={table.id}
            options={tables.map(({ id, name }) => [id, name])}
            onChange={(id) => choose({ id })}
          />
          <ColumnChoice
            label="Examples in"
            columns={columns}
            value={text}
            onChange={(name) => choose({ ...chosen, text: name })}
          />
          <ColumnChoice
            label="Groups in"
            columns={columns}
            value={group}
            onChange={(name) => choose({ ...chosen, group: name })}
          />
        </div>
        <Button onClick={() => void take()}>Take</Button>
      </div>
      {problem && <Notice tone="problem">{problem}</Notice>}
    </details>
  );
}

export const SortFields = ({ step, set }: FieldsProps<'sort'>) => (
  <>
    <Repeated
      items={step.groups}
      noun="group"
      blank={{ name: '', examples: [] }}
      onChange={(groups) => set({ groups })}
    >
      {(group, setGroup, number) => (
        <>
          <TextField label={`Group ${number}`} value={group.name} onChange={(name) => setGroup({ ...group, name })} />
          <Field label={`Examples of group ${number}, one to a line`}>
            <textarea
              className="examples"
              rows={Math.min(3, Math.max(1, group.examples.length))}
              value={group.examples.join('\n')}
              onChange={({ target }) => setGroup({ ...group, examples: target.value.split('\n') })}
            />
          </Field>
        </>
      )}
    </Repeated>
    <FromTable onTaken={(groups) => set({ groups })} />
    <TextField label="New column’s name" value={step.name} onChange={(name) => set({ name })} />
    <Check
      label="Leave a value unsorted when the guess is unsure"
      checked={step.sureOnly ?? false}
      onChange={(sureOnly) => set({ sureOnly })}
    />
  </>
);
