import { X } from 'lucide-react';
import { useState } from 'react';
import { joinKeysOf } from '../../catalog/keys';
import type { DataTable, Table } from '../../catalog/table';
import { Button } from '../kit/Button';
import { Field } from '../kit/Field';
import { useDataTables, useWorkspace } from '../kit/workspace-context';

const ORIGINS = { inferred: 'Inferred', added: 'Yours', rejected: '', declared: 'Declared' };

/** The keys that join a table to others, in both directions. Changes apply at once. */
export function JoinKeys({ table }: { table: DataTable }) {
  const workspace = useWorkspace();
  const tables = useDataTables();
  const [draft, setDraft] = useState({ column: '', tableId: '', reference: '' });
  const joins = tables.flatMap((from) =>
    joinKeysOf(from, tables)
      .filter(({ target }) => from.id === table.id || target.id === table.id)
      .map((link) => ({ from, link })),
  );
  const choose = (label: string, key: keyof typeof draft, options: [string, string][]) => (
    <Field label={label}>
      <select
        value={draft[key]}
        onChange={(event) =>
          setDraft({ ...draft, ...(key === 'tableId' && { reference: '' }), [key]: event.target.value })
        }
      >
        <option value="" />
        {options.map(([value, text]) => (
          <option key={value} value={value}>
            {text}
          </option>
        ))}
      </select>
    </Field>
  );
  const columnsOf = (of?: Table) => of?.columns.map(({ name }): [string, string] => [name, name]) ?? [];
  function add() {
    workspace.tables.setJoinKey(table, {
      columns: [draft.column],
      tableId: draft.tableId,
      references: [draft.reference],
      status: 'added',
    });
    setDraft({ column: '', tableId: '', reference: '' });
  }
  return (
    <div className="stack tight">
      <h3>Joins</h3>
      {!joins.length && <p className="small muted">No key is known that joins this table to another.</p>}
      {joins.map(({ from, link: { target, ...key } }) => {
        const text = `${from.name}.${key.columns.join(', ')} → ${target.name}.${key.references.join(', ')}`;
        return (
          <div key={text} className="row small">
            <span className="grow truncate" title={text}>
              {text}
            </span>
            <span className="badge">{ORIGINS[key.status ?? 'declared']}</span>
            <Button
              icon={X}
              label={`Remove ${text}`}
              onClick={() => workspace.tables.setJoinKey(from, { ...key, status: 'rejected' })}
            />
          </div>
        );
      })}
      <details className="small">
        <summary>Add a join</summary>
        <div className="stack tight">
          {choose('This column', 'column', columnsOf(table))}
          {choose(
            'Points at the table',
            'tableId',
            tables.map(({ id, name }) => [id, name]),
          )}
          {choose('By its column', 'reference', columnsOf(tables.find(({ id }) => id === draft.tableId)))}
          <div>
            <Button disabled={Object.values(draft).includes('')} onClick={add}>
              Add join
            </Button>
          </div>
        </div>
      </details>
    </div>
  );
}
