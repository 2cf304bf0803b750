import { RotateCw, Table2 } from 'lucide-react';
import { lazy, memo } from 'react';
import { useStore } from 'zustand';
import { lastResultId, type Turn } from '../../assistant/conversation';
import { parseReply } from '../../assistant/reply';
import { counted } from '../../sql/words';
import { asking, retry } from '../../workspace/ask';
import { editor, offerFailedSql } from '../../workspace/editor';
import { launch } from '../../workspace/status';
import { open } from '../data/actions';
import { Button } from '../kit/Button';
import { Deferred } from '../kit/Deferred';
import { useTable } from '../kit/hooks';
import { Notice, Spinner } from '../kit/Notice';
import { openModelDialog } from '../shell/Header';
import { reveal } from '../shell/layout';
import { UsageLine } from './UsageLine';

const Prose = lazy(() => import('./Prose'));

function ResultLink({ id }: { id: string }) {
  const result = useTable(id);
  const shown = useStore(editor, (state) => state.shownId === id);
  if (!result) return <p className="small muted">This result has been deleted.</p>;
  return (
    <button className={`result-link${shown ? ' shown' : ''}`} onClick={() => open(result)}>
      <span className="row">
        <Table2 aria-hidden />
        <strong className="truncate">{result.name}</strong>
        <span className="muted">{counted(result.rowCount, 'row')}</span>
      </span>
    </button>
  );
}

function Steps({ turn }: { turn: Turn }) {
  const queries = turn.steps.filter((step) => step.sql).length;
  const summary =
    queries === turn.steps.length ? counted(queries, 'query', 'queries') : counted(turn.steps.length, 'step');
  return (
    <details className="route small">
      <summary className="muted">
        {summary}
        {turn.status !== 'running' && ` · ${(turn.milliseconds / 1000).toFixed(1)} s`}
      </summary>
      <ol className="list stack">
        {turn.steps.map((step, i) => (
          <li key={i} className="stack tight">
            <span>{step.title}</span>
            {step.sql && <pre>{step.sql}</pre>}
            {step.error && <Notice tone="warning">{step.error}</Notice>}
            {step.resultId && <ResultLink id={step.resultId} />}
          </li>
        ))}
      </ol>
    </details>
  );
}

function Trouble({ turn }: { turn: Turn }) {
  const busy = useStore(asking, (state) => state.turnId !== undefined);
  const { message, detail, remedy } = turn.problem!;
  const failed = turn.steps.findLast((step) => step.error && step.sql);
  const edit = () => {
    offerFailedSql(failed!.sql!, failed!.error!);
    reveal('SQL');
  };
  return (
    <Notice tone={turn.status === 'stopped' ? 'plain' : 'problem'} detail={detail}>
      <p>{message}</p>
      {remedy !== 'none' && (
        <div className="row wrap">
          {remedy === 'settings' && <Button onClick={openModelDialog}>Model settings</Button>}
          {remedy === 'edit' ? (
            failed && <Button onClick={edit}>Edit the SQL</Button>
          ) : (
            <Button icon={RotateCw} disabled={busy} onClick={() => launch(retry(turn))}>
              Retry
            </Button>
          )}
        </div>
      )}
    </Notice>
  );
}

export const TurnView = memo(function TurnView({ turn }: { turn: Turn }) {
  const streamed = useStore(asking, (state) => (state.turnId === turn.id ? state.streamed : ''));
  const { answer, assumptions, cannot } = parseReply(turn.text || streamed);
  const resultId = lastResultId(turn);
  return (
    <article className="turn stack tight" aria-busy={turn.status === 'running'}>
      <h3 className="question" dir="auto">
        {turn.question}
      </h3>
      {turn.steps.length > 0 && <Steps turn={turn} />}
      {answer && (
        <div className="prose" dir="auto">
          <Deferred fallback={<p>{answer}</p>}>
            <Prose text={answer} />
          </Deferred>
        </div>
      )}
      {turn.status === 'running' && (
        <p className="row muted">
          <Spinner /> Working…
        </p>
      )}
      {resultId && !cannot && <ResultLink id={resultId} />}
      {assumptions.map((assumption) => (
        <p key={assumption} className="small muted">
          <strong>Assumed:</strong> {assumption}
        </p>
      ))}
      {turn.problem && <Trouble turn={turn} />}
      {turn.usage && (
        <p className="usage muted">
          <UsageLine usage={turn.usage} />
        </p>
      )}
    </article>
  );
});
