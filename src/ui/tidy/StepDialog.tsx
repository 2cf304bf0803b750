import { useState } from 'react';
import { STEP_NAMES } from '../../prepare/tidy/step-words';
import { Dialog } from '../kit/Dialog';
import { useDataTables, useWorkspace } from '../kit/workspace-context';
import { TextProgress } from '../shell/Consents';
import { GuessReview } from './GuessReview';
import { ColumnChoice } from './controls';
import type { StepRequest } from './dialogs';
import { firstDraft } from './first-draft';
import { StepEffect, useStepPreview } from './StepEffect';
import { StepFields } from './StepFields';

export default function StepDialog({ tableId, kind, column, at, onDone }: StepRequest) {
  const { tidy } = useWorkspace();
  const tables = useDataTables();
  // The form goes on showing the table that it opened on, while saving changes it.
  const [table] = useState(tables.find(({ id }) => id === tableId)!);
  const draft = (on?: string) =>
    firstDraft(
      kind,
      table,
      tables.filter((other) => other.id !== tableId && other.kind !== 'declared'),
      on,
    );
  const [step, setStep] = useState(() => (at === undefined ? draft(column) : table.tidy!.steps[at]!));
  const columns = at === undefined ? table.columns : table.tidy!.outcomes[at]!.columns;
  const preview = useStepPreview(table, step, at);
  return (
    <Dialog
      wide
      title={`${STEP_NAMES[kind]} in ${table.name}`}
      action={{
        label: 'Apply',
        disabled: kind === 'merge' && preview.loading,
        run: () => tidy.save(table, step, at).then(onDone),
      }}
    >
      {'column' in step && (
        <ColumnChoice
          label="Column"
          columns={columns}
          value={step.column}
          onChange={(name) => setStep(at === undefined ? draft(name) : { ...step, column: name })}
        />
      )}
      <StepFields step={step} table={table} columns={columns} onChange={setStep} />
      {kind === 'sort' && <TextProgress />}
      {step.kind === 'sort' && preview.value && (
        <GuessReview step={step} guesses={preview.value.guesses} isStale={preview.loading} onChange={setStep} />
      )}
      <StepEffect preview={preview} />
    </Dialog>
  );
}
