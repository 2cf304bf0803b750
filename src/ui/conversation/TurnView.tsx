import { Bookmark, FilePlus, RotateCw, ShieldCheck } from 'lucide-react';
import { lazy, memo } from 'react';
import { useStore } from 'zustand';
import { lastResultId, type Turn } from '../../assistant/conversation';
import { citations, parseReply } from '../../assistant/reply';
import { subjectOf } from '../../formats/notes/note';
import { counted, listed } from '../../text/wording';
import { hides } from '../../workspace/learning/progress';
import { Button } from '../kit/Button';
import { Deferred } from '../kit/Deferred';
import { Notice, Spinner } from '../kit/Notice';
import { useAnswering, useHasModel, useLaunch, useResult, useWorkspace } from '../kit/workspace-context';
import { openFinding, openNote } from '../knowledge/dialogs';
import { openModelDialog, openSent, openSettings } from '../settings/dialogs';
import { reveal } from '../shell/layout';
import { Warnings } from '../tidy/Warnings';
import { Learnt } from './Learnt';
import { ResultLink } from './ResultLink';
import { SecondOpinionView } from './SecondOpinionView';
import { UsageLine } from './UsageLine';
import { CheckReview, WaitingView } from './WaitingView';

const Prose = lazy(() => import('./Prose'));
const ReadingChips = lazy(() => import('../reading/ReadingChips'));
const Offers = lazy(() => import('./Offers'));
const WhyButton = lazy(() => import('../reading/WhyButton'));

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

function DoubleCheck({ turn }: { turn: Turn }) {
  const { modelSettings, answers } = useWorkspace();
  const launch = useLaunch();
  const busy = useAnswering();
  const hasModel = useHasModel();
  const verifiedOnly = useStore(modelSettings.state, (state) => state.verifiedOnly);
  return (
    hasModel &&
    !verifiedOnly && (
      <Button look="quiet" icon={ShieldCheck} disabled={busy} onClick={() => launch(answers.doubleCheck(turn))}>
        Double-check
      </Button>
    )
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
  const { editor, answers } = useWorkspace();
  const launch = useLaunch();
  const busy = useAnswering();
  const { message, detail, remedy } = turn.problem!;
  const failed = turn.steps.findLast((step) => step.error && step.sql);
  const edit = () => {
    editor.offer(failed!.sql!, { error: failed!.error });
    reveal('Result');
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

export const TurnView = memo(function TurnView({ turn }: { turn: Turn }) {
  const { answers, progress, reports, status } = useWorkspace();
  const streamed = useStore(answers.state, (state) => (state.turnId === turn.id ? state.streamed : ''));
  const { answer, assumptions, cannot } = parseReply(turn.text || streamed);
  const working = useStore(answers.state, (state) => state.turnId === turn.id) || turn.status === 'running';
  const review = useStore(answers.state, (state) => (state.turnId === turn.id ? state.review : undefined));
  const resultId = cannot ? undefined : lastResultId(turn);
  const result = useResult(resultId);
  const secret = useStore(progress.state, (state) => hides(state, resultId) || (state.tryFirst && working));
  return (
    <article className="turn stack tight" aria-busy={working}>
      <h3 className="question" dir="auto">
        {turn.question}
      </h3>
      {turn.firstAsked && (
        <p className="first-asked small muted" dir="auto">
          Changed from “{turn.firstAsked}”
        </p>
      )}
      {turn.plan && (
        <Deferred fallback={null}>
          <ReadingChips turn={turn} plan={turn.plan} />
        </Deferred>
      )}
      {turn.steps.length > 0 && !secret && <Steps turn={turn} />}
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
      {turn.unverified?.[0] && (
        <Notice tone="warning">{`Unverified: ${listed(turn.unverified)} ${turn.unverified.length > 1 ? 'do' : 'does'} not follow from any row that the model saw. Trust the table over the words.`}</Notice>
      )}
      {resultId && <ResultLink id={resultId} pictured />}
      {!working && result && <Warnings result={result} again={() => answers.again(turn, result)} />}
      {assumptions.map((assumption) => (
        <p key={assumption} className="small muted">
          <strong>Assumed:</strong> {assumption}
        </p>
      ))}
      <Sources text={turn.text} />
      {turn.notices?.map((text) => (
        <Notice key={text}>{text}</Notice>
      ))}
      {turn.learnt && <Learnt learnt={turn.learnt} />}
      {turn.offers && (
        <Deferred fallback={null}>
          <Offers turn={turn} offers={turn.offers} />
        </Deferred>
      )}
      {turn.alternatives && <Alternatives turn={turn} />}
      {turn.secondOpinion && <SecondOpinionView opinion={turn.secondOpinion} />}
      {review && <CheckReview {...review} />}
      {working && !review && (
        <p className="row muted">
          <Spinner /> Working…
        </p>
      )}
      {turn.waiting && !working && <WaitingView turn={turn} />}
      {turn.problem && <Trouble turn={turn} />}
      <div className="row wrap after">
        {turn.by === 'builtin' && !cannot && (
          <span className="badge" title="Answered by Quern itself. Nothing left this browser.">
            Built-in
          </span>
        )}
        {turn.status === 'done' && result && (
          <Deferred fallback={null}>
            <WhyButton result={result} />
          </Deferred>
        )}
        {turn.status === 'done' && result && !result.origin.unrun && !turn.secondOpinion && <DoubleCheck turn={turn} />}
        {turn.status === 'done' && result && (
          <Button
            look="quiet"
            icon={Bookmark}
            onClick={() => openFinding({ text: answer.replaceAll('**', ''), result })}
          >
            Save finding
          </Button>
        )}
        {turn.status === 'done' && result && !result.origin.unrun && (
          <Button look="quiet" icon={FilePlus} onClick={() => status.launch(reports.add(result))}>
            Add to report
          </Button>
        )}
        {turn.usage && (
          <button className="usage muted" title="See what was sent" onClick={() => openSent(turn.id)}>
            <UsageLine usage={turn.usage} />
          </button>
        )}
      </div>
    </article>
  );
});
