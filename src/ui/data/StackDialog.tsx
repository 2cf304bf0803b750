import { useState } from 'react';
import type { DataTable } from '../../catalog/table';
import { stackName } from '../../prepare/stack';
import { counted } from '../../text/wording';
import { Dialog } from '../kit/Dialog';
import { Check, Field } from '../kit/Field';
import { useTables, useWorkspace } from '../kit/workspace-context';

export default function StackDialog({ tables }: { tables: DataTable[] }) {
  const workspace = useWorkspace();
  const taken = useTables().map((table) => table.name);
  const [chosen, setChosen] = useState(tables);
  const [name, setName] = useState(() => stackName(tables, taken));
  const [removeParts, setRemoveParts] = useState(false);
  const toggle = (table: DataTable, on: boolean) =>
    setChosen(tables.filter((other) => (other === table ? on : chosen.includes(other))));
  return (
    <Dialog
      title="Stack into one table"
      action={{
        label: 'Stack',
        disabled: chosen.length < 2 || !name.trim(),
        run: () => workspace.tables.stack(chosen, name.trim(), removeParts),
      }}
    >
      <fieldset className="stack tight">
        <legend>Tables</legend>
        {tables.map((table) => (
          <Check
            key={table.id}
            label={`${table.name} (${counted(table.rowCount, 'row')})`}
            checked={chosen.includes(table)}
            onChange={(on) => toggle(table, on)}
          />
        ))}
      </fieldset>
      <Field label="Name" hint="A source column will say which file each row came from.">
        <input value={name} onChange={(event) => setName(event.target.value)} />
      </Field>
      <Check label="Remove the separate tables afterwards" checked={removeParts} onChange={setRemoveParts} />
    </Dialog>
  );
}
