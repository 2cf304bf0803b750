import { Pencil, Trash2 } from 'lucide-react';
import type { TidyStep } from '../../catalog/records/tidying';
import { STEP_NAMES, stepInWords } from '../../prepare/tidy/step-words';
import { listed } from '../../text/wording';
import { Button } from '../kit/Button';
import { Dialog } from '../kit/Dialog';
import { Notice } from '../kit/Notice';
import { useDataTables, useLaunch, useWorkspace } from '../kit/workspace-context';
import { openStep } from './dialogs';
import TidyOffers from './TidyOffers';
import './tidy.css';

/** A table's steps in order, and the way to add one. */
export default function StepsDialog({ tableId }: { tableId: string }) {
  const { tidy } = useWorkspace();
  const launch = useLaunch();
  const tables = useDataTables();
  const table = tables.find(({ id }) => id === tableId);
  if (!table) return null;
  const { steps = [], outcomes = [] } = table.tidy ?? {};
  return (
    <Dialog
      wide
      title={`Tidy ${table.name}`}
      extra={<span className="small muted">Your file is never changed. These steps run again on its replacement.</span>}
    >
      {table.kind === 'derived' && table.query && (
        <details>
          <summary>
            It follows {listed(table.lineage.inputs.map(({ name }) => name)) || 'no table'}, by this query
          </summary>
          <pre className="sent">{table.query.sql}</pre>
        </details>
      )}
      <TidyOffers table={table} />
      {steps.length > 0 && (
        <ol className="tidy-steps" aria-label="Steps">
          {steps.map((step, at) => {
            const { said, sql, problem } = outcomes[at]!;
            return (
              <li key={at} className="card stack tight">
                <div className="row">
                  <strong className="grow">
                    {at + 1}. {stepInWords(step, tables)}
                  </strong>
                  <Button
                    icon={Pencil}
                    label={`Edit step ${at + 1}`}
                    onClick={() => openStep({ tableId, kind: step.kind, at })}
                  />
                  <Button
                    icon={Trash2}
                    label={`Take out step ${at + 1}`}
                    onClick={() => launch(tidy.remove(table, at))}
                  />
                </div>
                {problem && <Notice tone="problem">{`It no longer fits, and did nothing. ${problem}`}</Notice>}
                {said.length > 0 && <p className="small muted">{said.join(' ')}</p>}
                {sql && (
                  <details>
                    <summary>SQL</summary>
                    <pre className="sent">{sql}</pre>
                  </details>
                )}
              </li>
            );
          })}
        </ol>
      )}
      <h3>Add a step</h3>
      <div className="row wrap">
        {(Object.keys(STEP_NAMES) as TidyStep['kind'][]).map((kind) => (
          <button key={kind} type="button" className="chip" onClick={() => openStep({ tableId, kind })}>
            {STEP_NAMES[kind]}
          </button>
        ))}
      </div>
    </Dialog>
  );
}
