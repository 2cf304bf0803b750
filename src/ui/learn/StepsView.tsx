import { useEffect, useState } from 'react';
import type { Result } from '../../catalog/table';
import type { QueryStep } from '../../learn/steps/count-steps';
import { counted } from '../../text/wording';
import { Button } from '../kit/Button';
import { useLoaded } from '../kit/hooks';
import { Loading } from '../kit/Notice';
import { useWorkspace } from '../kit/workspace-context';
import { RowTrace, StepRows } from './StepRows';
import './learn.css';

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
                  : `${step.before.toLocaleString('en-US')} → ${step.after.toLocaleString('en-US')}`}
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

export default function StepsView({ result }: { result: Result }) {
  const { steps } = useWorkspace();
  const [cancelled, setCancelled] = useState(false);
  const [chosen, setChosen] = useState<QueryStep>();
  const { value, error, loading } = useLoaded(
    async (signal) => (cancelled ? undefined : steps.of(result, signal)),
    [result.dataId, cancelled],
  );
  useEffect(() => () => steps.highlight(result), [steps, result]);
  function choose(step?: QueryStep) {
    setChosen(step);
    steps.highlight(result, step);
  }
  if (cancelled)
    return (
      <div className="empty">
        Cancelled.<Button onClick={() => setCancelled(false)}>Work out the steps</Button>
      </div>
    );
  if (loading)
    return (
      <Loading>
        Counting the rows at each step…<Button onClick={() => setCancelled(true)}>Cancel</Button>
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
