import { useEffect, useState } from 'react';
import type { Result } from '../../catalog/table';
import type { QueryStep } from '../../learn/steps/count-steps';
import { numberText } from '../../text/locale';
import { counted } from '../../text/wording';
import { Button } from '../kit/Button';
import { useLoaded } from '../kit/hooks';
import { Loading } from '../kit/Notice';
import { useTables, useWorkspace } from '../kit/workspace-context';
import { RowTrace, StepRows } from './StepRows';
import './learn.css';

const QUICK = { rows: 200_000, milliseconds: 3000 };
/** The answer is drawn first, and one that is soon replaced needs no steps. */
const SETTLING_MS = 400;

function List({ steps, chosen, choose }: { steps: QueryStep[]; chosen?: QueryStep; choose(step?: QueryStep): void }) {
  return (
    <ol className="list steps">
      {steps.map((step, i) => (
        <li key={i}>
          <button
            className="step"
            aria-expanded={step === chosen}
            onClick={() => choose(step === chosen ? undefined : step)}
          >
            <span className="badge accent">{step.clause}</span>
            <span className="grow">{step.sentence}</span>
            {step.after !== undefined && (
              <span className="count">
                {step.before === undefined
                  ? counted(step.after, 'row')
                  : `${numberText(step.before)} → ${numberText(step.after)}`}
              </span>
            )}
          </button>
          {step === chosen && step.sql && <StepRows step={step} sql={step.sql} />}
          {step.parts.map((part, j) => (
            <div key={j} className="step-part">
              <p className="small muted">{part.title}</p>
              <List steps={part.steps} chosen={chosen} choose={choose} />
            </div>
          ))}
        </li>
      ))}
    </ol>
  );
}

function Counted({ result, onCancel }: { result: Result; onCancel(): void }) {
  const { steps } = useWorkspace();
  const [chosen, setChosen] = useState<QueryStep>();
  const { value, error, loading } = useLoaded(
    async (signal) => {
      await new Promise((resume) => setTimeout(resume, SETTLING_MS));
      return signal.aborted ? undefined : steps.of(result, signal);
    },
    [result.dataId],
  );
  useEffect(() => () => steps.highlight(result), [steps, result]);
  function choose(step?: QueryStep) {
    setChosen(step);
    steps.highlight(result, step);
  }
  if (loading)
    return (
      <Loading>
        <span className="row">
          Counting the rows at each step…
          <button className="link" onClick={onCancel}>
            Cancel
          </button>
        </span>
      </Loading>
    );
  if (!value) return <div className="empty">{error}</div>;
  return (
    <div className="scroll step-list">
      <List steps={value.steps} chosen={chosen} choose={choose} />
      <RowTrace result={result} />
    </div>
  );
}

/** A result's query, clause by clause. Each step runs part of it again, so a slow query's wait to be asked for. */
export default function StepsView({ result }: { result: Result }) {
  const rows = useTables().reduce(
    (sum, { id, rowCount }) => sum + (result.lineage.inputs.some((one) => one.id === id) ? rowCount : 0),
    0,
  );
  const [isWanted, setWanted] = useState(rows <= QUICK.rows && result.origin.milliseconds <= QUICK.milliseconds);
  return (
    <section className="step-pane" aria-label="Steps">
      <h2 className="caption">Steps</h2>
      {isWanted ? (
        <Counted result={result} onCancel={() => setWanted(false)} />
      ) : (
        <div className="empty">
          <Button onClick={() => setWanted(true)}>Work out the steps</Button>
        </div>
      )}
    </section>
  );
}
