import type { TidyStep } from '../../catalog/records/tidying';
import type { DataTable } from '../../catalog/table';
import { stepInWords } from '../../prepare/tidy/step-words';
import { Button } from '../kit/Button';
import { useLaunch, useTables, useWorkspace } from '../kit/workspace-context';
import { StepEffect, useStepPreview } from './StepEffect';

/** A step that a model has proposed. Nothing changes until the user agrees. */
export default function ProposedStep({ table, step }: { table: DataTable; step: TidyStep }) {
  const { answers } = useWorkspace();
  const launch = useLaunch();
  const preview = useStepPreview(table, step);
  return (
    <>
      <p>
        Change {table.name}? {stepInWords(step, useTables())}.
      </p>
      <StepEffect preview={preview} />
      <div className="row wrap">
        <Button look="primary" disabled={!preview.value} onClick={() => launch(answers.decide({ kind: 'approve' }))}>
          Apply this step
        </Button>
        <Button onClick={() => launch(answers.decide({ kind: 'reply', text: 'No.' }))}>No</Button>
      </div>
    </>
  );
}
