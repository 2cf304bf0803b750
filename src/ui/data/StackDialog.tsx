import { useState } from 'react';
import { isImported, type DataTable } from '../../catalog/table';
import { stackName } from '../../prepare/stack';
import { counted } from '../../text/wording';
import { Button } from '../kit/Button';
import { closeDialog, Dialog } from '../kit/Dialog';
import { Check, Field } from '../kit/Field';
import { useLoaded } from '../kit/hooks';
import { Notice } from '../kit/Notice';
import { useLaunch, useTables, useWorkspace } from '../kit/workspace-context';

export default function StackDialog({ tables }: { tables: DataTable[] }) {
  const workspace = useWorkspace();
  const launch = useLaunch();
  const taken = useTables().map((table) => table.name);
  const [chosen, setChosen] = useState(tables);
  const [name, setName] = useState(() => stackName(tables, taken));
  const [removeParts, setRemoveParts] = useState(false);
  const [once, setOnce] = useState(true);
  const {
    value: overlap,
    error,
    loading,
  } = useLoaded(async (signal) => (chosen.length > 1 ? workspace.tables.overlap(chosen, signal) : undefined), [chosen]);
  const repeated = overlap?.repeated ?? 0;
  const later = overlap?.whole;
  const earlier = chosen.length === 2 ? chosen.find((table) => table !== later) : undefined;
  const toggle = (table: DataTable, on: boolean) =>
    setChosen(tables.filter((other) => (other === table ? on : chosen.includes(other))));
  return (
    <Dialog
      title="Stack into one table"
      action={{
        label: 'Stack',
        disabled: chosen.length < 2 || !name.trim() || loading || Boolean(error),
        run: () => workspace.tables.stack(chosen, name.trim(), { once: once && repeated > 0, removeParts }),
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
      {error && <Notice tone="problem">{error}</Notice>}
      {repeated > 0 && (
        <Notice tone="warning">
          <p>
            {counted(repeated, 'row is', 'rows are')} in more than one of these tables. Stacking them as they are would
            count {repeated > 1 ? 'those rows' : 'it'} twice.
          </p>
          <Check group="overlap" label="Keep each row once" checked={once} onChange={() => setOnce(true)} />
          <Check
            group="overlap"
            label="Keep them all"
            hint="If they only happen to look alike."
            checked={!once}
            onChange={() => setOnce(false)}
          />
          {isImported(later) && isImported(earlier) && (
            <div className="stack tight">
              <p>
                {later.name} has every row of {earlier.name}, so it looks like a later export.
              </p>
              <div>
                <Button onClick={() => (launch(workspace.tables.replaceWith([earlier], [later])), closeDialog())}>
                  Replace {earlier.name} with it
                </Button>
              </div>
            </div>
          )}
        </Notice>
      )}
      <Field label="Name" hint="A source column will say which file each row came from.">
        <input value={name} onChange={(event) => setName(event.target.value)} />
      </Field>
      <Check label="Remove the separate tables afterwards" checked={removeParts} onChange={setRemoveParts} />
    </Dialog>
  );
}
