import { RotateCw, ShieldCheck } from 'lucide-react';
import { lazy } from 'react';
import { useStore } from 'zustand';
import { lastResultId, type Turn } from '../../assistant/conversation';
import { citations, parseReply } from '../../assistant/reply';
import type { Result } from '../../catalog/table';
import { subjectOf } from '../../formats/notes/note';
import { capitalised, counted, listed } from '../../text/wording';
import { hides } from '../../workspace/learning/progress';
import { Button } from '../kit/Button';
import { Deferred } from '../kit/Deferred';
import { Notice, Spinner } from '../kit/Notice';
import { useAnswering, useHasModel, useLaunch, useResult, useWorkspace } from '../kit/workspace-context';
import { openFinding, openNote } from '../knowledge/dialogs';
import { ResultBody } from '../result/ResultBody';
import { openModelDialog, openSent, openSettings } from '../settings/dialogs';
import { reveal } from '../shell/layout';
import { Learnt } from './Learnt';
import { ResultLink } from './ResultLink';
import { SecondOpinionView } from './SecondOpinionView';
import { UsageLine } from './UsageLine';
import { CheckReview, WaitingView } from './WaitingView';

const Prose = lazy(() => import('./Prose'));
const ReadingChips = lazy(() => import('../reading/ReadingChips'));
const Offers = lazy(() => import('./Offers'));

function Sources({ text }: { text: string }) {
  const { notes } = useWorkspace();
  const cited = useStore(notes.state).all.filter((note) => citations(text, 'note').includes(note.number));
  const findings = useStore(notes.findings).all.filter((finding) =>
    citations(text, 'finding').includes(finding.number),
  );
  return [
    ...cited.map((note) => (
      <button key={note.id} className="link small truncate" onClick={() => openNote(note)}>
        Note {note.number}: {subjectOf(note) || note.text}
      </button>
    )),
    ...findings.map((finding) => (
      <button key={finding.id} className="link small truncate" onClick={() => openFinding(finding)}>
        Finding {finding.number}, {finding.date}: {finding.text}
      </button>
    )),
  ];
}

function Alternatives({ turn }: { turn: Turn }) {
  const { answers } = useWorkspace();
  const launch = useLaunch();
  const busy = useAnswering();
  return (
    <div className="row wrap questions">
      {turn.alternatives!.map(({ label, picked }) => (
        <button key={label} className="chip" disabled={busy} onClick={() => launch(answers.pick(picked))}>
          {label}
        </button>
      ))}
    </div>
  );
}

/** How a model got there, if it took more than the one query that is on show. */
function Route({ turn }: { turn: Turn }) {
  if (turn.steps.length === (lastResultId(turn) ? 1 : 0)) return null;
  return (
    <details className="route small">
      <summary className="muted">The model’s {counted(turn.steps.length, 'step')}</summary>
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
  const { editor, answers } = useWorkspace();
  const launch = useLaunch();
  const busy = useAnswering();
  const { message, detail, remedy } = turn.problem!;
  const failed = turn.steps.findLast((step) => step.error && step.sql);
  const edit = () => {
    editor.offer(failed!.sql!, { turnId: turn.id });
    reveal('SQL');
  };
  return (
    <Notice tone={turn.status === 'stopped' ? 'plain' : 'problem'} detail={detail}>
      <p>{message}</p>
      {remedy !== 'none' && (
        <div className="row wrap">
          {remedy === 'settings' && <Button onClick={openModelDialog}>Model settings</Button>}
          {remedy === 'cap' && <Button onClick={openSettings}>Change the cap</Button>}
          {remedy === 'edit' ? (
            failed && <Button onClick={edit}>Edit the SQL</Button>
          ) : (
            <Button icon={RotateCw} disabled={busy} onClick={() => launch(answers.retry(turn))}>
              Retry
            </Button>
          )}
        </div>
      )}
    </Notice>
  );
}

/** The answer's rows, with its reading beside the buttons. */
function Rows({ turn, result, answer }: { turn: Turn; result: Result; answer: string }) {
  const { answers, modelSettings } = useWorkspace();
  const launch = useLaunch();
  const [busy, hasModel] = [useAnswering(), useHasModel()];
  const verifiedOnly = useStore(modelSettings.state, (state) => state.verifiedOnly);
  const mayCheck = hasModel && !verifiedOnly && turn.status === 'done' && !result.origin.unrun && !turn.secondOpinion;
  const more = [
    mayCheck && {
      label: 'Double-check',
      icon: ShieldCheck,
      disabled: busy,
      run: () => launch(answers.doubleCheck(turn)),
    },
  ];
  const isSaid = turn.plan !== undefined && !turn.plan.analysis && result.rowCount <= 1 && result.columns.length <= 2;
  return (
    <ResultBody
      table={result}
      again={() => answers.again(turn, result)}
      isSaid={isSaid}
      finding={answer.replaceAll('**', '')}
      more={more}
    >
      {turn.plan && (
        <Deferred fallback={null}>
          <ReadingChips turn={turn} plan={turn.plan} />
        </Deferred>
      )}
    </ResultBody>
  );
}

export function TurnView({ turn }: { turn: Turn }) {
  const { answers, progress } = useWorkspace();
  const streamed = useStore(answers.state, (state) => (state.turnId === turn.id ? state.streamed : ''));
  const { answer, assumptions, cannot } = parseReply(turn.text || streamed);
  const working = useStore(answers.state, (state) => state.turnId === turn.id) || turn.status === 'running';
  const review = useStore(answers.state, (state) => (state.turnId === turn.id ? state.review : undefined));
  const resultId = cannot ? undefined : lastResultId(turn);
  const result = useResult(resultId);
  const secret = useStore(progress.state, (state) => hides(state, resultId) || (state.tryFirst && working));
  return (
    <article className="page stack" aria-busy={working} data-shows={result?.name}>
      <header className="stack tight" aria-live="polite">
        <h2 dir="auto">{capitalised(turn.question)}</h2>
        {turn.firstAsked && (
          <p className="small muted" dir="auto">
            Changed from “{turn.firstAsked}”
          </p>
        )}
        {answer && (
          <div className="prose" dir="auto">
            {turn.by ? (
              <p>{answer}</p>
            ) : (
              <Deferred fallback={<p>{answer}</p>}>
                <Prose text={answer} unverified={turn.unverified} />
              </Deferred>
            )}
          </div>
        )}
        {assumptions.map((assumption) => (
          <p key={assumption} className="small muted">
            <strong>Assumed:</strong> {assumption}
          </p>
        ))}
        <Sources text={turn.text} />
        {turn.learnt && <Learnt learnt={turn.learnt} />}
      </header>
      {turn.unverified?.[0] && (
        <Notice tone="warning">{`Unverified: ${listed(turn.unverified)} ${turn.unverified.length > 1 ? 'do' : 'does'} not follow from any row that the model saw. Trust the table over the words.`}</Notice>
      )}
      {turn.notices?.map((text) => (
        <Notice key={text}>{text}</Notice>
      ))}
      {turn.offers && (
        <Deferred fallback={null}>
          <Offers turn={turn} offers={turn.offers} />
        </Deferred>
      )}
      {turn.secondOpinion && <SecondOpinionView opinion={turn.secondOpinion} />}
      {review && <CheckReview {...review} />}
      {working && !review && !(turn.by && result) && (
        <p className="row muted">
          <Spinner /> Working…
        </p>
      )}
      {turn.waiting && !working && <WaitingView turn={turn} />}
      {turn.problem && <Trouble turn={turn} />}
      {result && <Rows turn={turn} result={result} answer={answer} />}
      {resultId && !result && <p className="small muted">This result is no longer here.</p>}
      {turn.alternatives && <Alternatives turn={turn} />}
      {!secret && <Route turn={turn} />}
      {turn.usage && (
        <button className="usage muted" title="See what was sent" onClick={() => openSent(turn.id)}>
          <UsageLine usage={turn.usage} />
        </button>
      )}
    </article>
  );
}
