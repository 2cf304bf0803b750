import { Play } from 'lucide-react';
import { lazy } from 'react';
import { useStore } from 'zustand';
import type { Turn } from '../../assistant/conversation';
import { isDataTable } from '../../catalog/table';
import { Button } from '../kit/Button';
import { Deferred } from '../kit/Deferred';
import { useLaunch, useTable, useWorkspace } from '../kit/workspace-context';
import { reveal } from '../shell/layout';

const OwnAssistantView = lazy(() => import('./OwnAssistantView'));

const ProposedStep = lazy(() => import('../tidy/ProposedStep'));

function Review({ sql }: { sql: string }) {
  const { editor, answers } = useWorkspace();
  const launch = useLaunch();
  const edited = useStore(editor.state, ({ text, offered }) =>
    offered === sql && text.trim() && text !== sql ? text : undefined,
  );
  return (
    <>
      <p>Review this query before it runs. You can change it in the editor, or reply below.</p>
      <pre>{edited ?? sql}</pre>
      <div className="row wrap">
        <Button
          look="primary"
          icon={Play}
          onClick={() => launch(answers.decide(edited ? { kind: 'edit', text: edited } : { kind: 'approve' }))}
        >
          {edited ? 'Run my version' : 'Run this query'}
        </Button>
        <Button
          onClick={() => (
            edited || editor.offer(sql),
            reveal('SQL'),
            document.querySelector<HTMLElement>('.editor textarea')?.focus()
          )}
        >
          Edit
        </Button>
      </div>
    </>
  );
}

/** What a paused turn asks of the user. Typing a message answers it too. */
export function WaitingView({ turn }: { turn: Turn }) {
  const { answers } = useWorkspace();
  const launch = useLaunch();
  const waiting = turn.waiting!;
  const table = useTable(waiting.kind === 'tidy' ? waiting.tableId : undefined);
  return (
    <div className="card stack tight">
      {waiting.kind === 'review' && <Review sql={waiting.sql} />}
      {waiting.kind === 'relay' && (
        <Deferred>
          <OwnAssistantView turn={turn} />
        </Deferred>
      )}
      {waiting.kind === 'tidy' && isDataTable(table) && (
        <Deferred>
          <ProposedStep table={table} step={waiting.step} />
        </Deferred>
      )}
      {waiting.kind === 'finding' && (
        <>
          <p>Save this as a finding? “{waiting.text}”</p>
          <div className="row wrap">
            <Button look="primary" onClick={() => launch(answers.decide({ kind: 'approve' }))}>
              Save it
            </Button>
            <Button onClick={() => launch(answers.decide({ kind: 'reply', text: 'No.' }))}>No</Button>
          </div>
        </>
      )}
      {waiting.kind === 'choice' && (
        <>
          <p dir="auto">{waiting.question}</p>
          <div className="row wrap">
            {waiting.choices.map((text) => (
              <button key={text} className="chip" onClick={() => launch(answers.decide({ kind: 'reply', text }))}>
                {text}
              </button>
            ))}
          </div>
        </>
      )}
      <div>
        <button className="link small" onClick={() => answers.abandon(turn)}>
          Never mind
        </button>
      </div>
    </div>
  );
}

/** Double-check's own query, in review mode. */
export function CheckReview({ sql, approve }: { sql: string; approve: () => void }) {
  const { answers } = useWorkspace();
  const launch = useLaunch();
  return (
    <div className="card stack tight">
      <p>Review the query for the double-check before it runs.</p>
      <pre>{sql}</pre>
      <div className="row wrap">
        <Button look="primary" icon={Play} onClick={approve}>
          Run this query
        </Button>
        <Button onClick={() => launch(answers.stop())}>Never mind</Button>
      </div>
    </div>
  );
}
