import { MessageCircle } from 'lucide-react';
import { lazy } from 'react';
import { useStore } from 'zustand';
import { lastResultId, type Turn } from '../../assistant/conversation';
import { isResult } from '../../catalog/table';
import { STOPPED } from '../../engine/errors';
import { Composer } from '../conversation/Composer';
import { ConversationBar } from '../conversation/ConversationBar';
import { TurnView } from '../conversation/TurnView';
import { ImportList } from '../data/ImportList';
import { Cells } from '../kit/Cells';
import { Deferred } from '../kit/Deferred';
import { Notice } from '../kit/Notice';
import { useTable, useWorkspace } from '../kit/workspace-context';
import { QueryPlan } from '../result/QueryPlan';
import { ResultPage } from './ResultPage';
import { TablePage } from './TablePage';
import '../conversation/conversation.css';
import './answer.css';

const ChallengeVerdict = lazy(() => import('../learn/ChallengeVerdict'));

/** The question in view: one that is under way or waits for the user, the one that was chosen, or the one whose result is on show. */
function useTurnInView(): Turn | undefined {
  const { conversations, answers, editor } = useWorkspace();
  const turns = useStore(conversations.state, (state) => state.turns);
  const working = useStore(answers.state, (state) => state.turnId);
  const last = turns.at(-1);
  const id = useStore(editor.state, ({ turnId, shownId, error, plan, text }) => {
    if (last?.waiting?.kind === 'review') return last.id;
    if (turnId ?? error ?? plan) return turnId;
    return shownId ? turns.findLast((turn) => lastResultId(turn) === shownId)?.id : text ? undefined : last?.id;
  });
  return turns.find((turn) => turn.id === (working ?? id));
}

function InView({ turn }: { turn?: Turn }) {
  const { editor, imports, progress } = useWorkspace();
  const error = useStore(editor.state, (state) => state.error);
  const plan = useStore(editor.state, (state) => state.plan);
  const table = useTable(useStore(editor.state, (state) => state.shownId));
  const reading = useStore(imports.state, (state) => state.jobs.find((job) => job.glimpse));
  const isPractice = useStore(progress.state, (state) => state.challenge !== undefined);
  if (turn) return <TurnView key={turn.id} turn={turn} />;
  if (reading?.glimpse) {
    const { names, rows } = reading.glimpse;
    return (
      <div className="glimpse stack">
        <p className="small muted">The first rows of {reading.name}. The rest is being read.</p>
        <Cells label="First rows" columns={names.map((name) => ({ name, type: 'VARCHAR' }))} rows={rows.slice(0, 20)} />
      </div>
    );
  }
  // The earlier rows would pass for this query's.
  if (error)
    return (
      <div className="query-error">
        <Notice tone={error === STOPPED ? 'plain' : 'problem'}>
          <pre>{error}</pre>
        </Notice>
      </div>
    );
  if (plan) return <QueryPlan plan={plan} />;
  if (isResult(table)) return <ResultPage key={table.dataId} result={table} />;
  if (table) return <TablePage key={table.dataId} table={table} />;
  return (
    <div className="empty">
      <MessageCircle aria-hidden />
      <p>
        {isPractice
          ? 'Write your query, and run it to have it checked.'
          : 'Ask a question, run some SQL or choose a table.'}
      </p>
    </div>
  );
}

/** One answer, result or table at a time, over the question box. */
export function AnswerPane() {
  const { editor, progress } = useWorkspace();
  const turn = useTurnInView();
  const challenge = useStore(progress.state, (state) => state.challenge);
  const shownId = useStore(editor.state, (state) => state.shownId);
  const hasRows = useStore(editor.state, ({ error, plan }) => !error && !plan);
  return (
    <div className="pane">
      <ConversationBar inView={turn?.id} />
      <section key={turn?.id ?? shownId} className="scroll answer" aria-label="Result" tabIndex={-1}>
        {challenge && hasRows && (
          <Deferred fallback={null}>
            <ChallengeVerdict challenge={challenge} />
          </Deferred>
        )}
        <InView turn={turn} />
      </section>
      <div className="below stack tight">
        <ImportList />
        <Composer />
      </div>
    </div>
  );
}
