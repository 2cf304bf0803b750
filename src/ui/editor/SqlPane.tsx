import { GitCompareArrows, MessageCircleQuestionMark, PanelRightClose, Sparkles, WandSparkles, X } from 'lucide-react';
import { lazy, useState } from 'react';
import { useStore } from 'zustand';
import { lacksData } from '../../catalog/table';
import { STOPPED } from '../../engine/errors';
import { chosenPart } from '../../sql/statements';
import { textAt, type Span } from '../../sql/tree';
import { hides } from '../../workspace/learning/progress';
import { Button } from '../kit/Button';
import { Deferred } from '../kit/Deferred';
import { openDialog } from '../kit/Dialog';
import { useLoaded } from '../kit/hooks';
import { useHasModel, useLaunch, useResult, useTables, useWorkspace } from '../kit/workspace-context';
import { foldSql, layout, reveal, wantEditor } from '../shell/layout';
import { Editor } from '../shell/preloaded';
import { MistakeStrip } from './MistakeStrip';
import { RunButton } from './RunButton';
import './editor.css';

const ChallengeView = lazy(() => import('../learn/ChallengeView'));
const StepsView = lazy(() => import('../learn/StepsView'));
const TutorDialog = lazy(() => import('./TutorDialog'));
const VersionsDialog = lazy(() => import('./VersionsDialog'));

const PAUSE_MS = 500;

/** The mistake in the statement at the cursor, once the typing pauses. Some show only when it has run. */
function useMistake(text: string, cursor: Span) {
  const { editor, editorHelp } = useWorkspace();
  const { start, end } = chosenPart(text, { start: cursor.start, end: cursor.start });
  const error = useStore(editor.state, ({ error, failed }) => (failed === text.slice(start, end) ? error : undefined));
  const schema = useTables()
    .map(({ dataId, name }) => dataId + name)
    .join();
  const { value } = useLoaded(
    async (signal) => {
      await new Promise((resume) => setTimeout(resume, PAUSE_MS));
      if (signal.aborted) return undefined;
      const mistake = await editorHelp.findMistake(text, { start, end: start }, error);
      if (!mistake && text !== editor.state.getState().offered) void editorHelp.anticipate(text.slice(start, end));
      return { text, mistake };
    },
    [text, start, schema, error],
  );
  return value?.text === text ? value.mistake : undefined;
}

export function SqlPane() {
  const { editor, progress, editorHelp } = useWorkspace();
  const launch = useLaunch();
  const { text, baseId, shownId, offered, displaced, running, error, plan } = useStore(editor.state);
  const base = useResult(baseId);
  const shown = useResult(shownId);
  const secret = useStore(progress.state, (state) => hides(state, shownId));
  const { phone, editorWanted } = useStore(layout);
  const hasModel = useHasModel();
  const challenge = useStore(progress.state, (state) => state.challenge);
  const [cursor, setCursor] = useState({ start: 0, end: 0 });
  const mistake = useMistake(text, cursor);
  const part = chosenPart(text, cursor);
  const isPart = textAt(text, part).trim() !== text.trim();
  const run = () => (launch(editor.run(cursor)), reveal('Answer'));
  const failure = mistake?.error ?? (error === STOPPED ? undefined : error);
  const plain = <pre className="plain-sql">{text}</pre>;
  return (
    <section className="pane sql" aria-label="SQL" onPointerEnter={wantEditor} onFocus={wantEditor}>
      <div className="bar">
        <h2 className="caption">SQL</h2>
        <span className="sql-base grow truncate small muted">
          {base && (text === offered ? `kept as ${base.name}` : 'edited')}
        </span>
        {base && (text !== offered || base.origin.editedFrom) && (
          <Button
            icon={GitCompareArrows}
            label="Compare versions"
            onClick={() => openDialog(<VersionsDialog current={base} />)}
          />
        )}
        {hasModel && failure && (
          <Button look="quiet" icon={Sparkles} onClick={() => openDialog(<TutorDialog sql={text} error={failure} />)}>
            Fix it
          </Button>
        )}
        {hasModel && (
          <Button
            icon={MessageCircleQuestionMark}
            label="Explain this"
            disabled={!text.trim()}
            onClick={() => openDialog(<TutorDialog sql={text} selection={textAt(text, cursor)} />)}
          />
        )}
        {text.trim() && text !== offered && (
          <Button icon={WandSparkles} label="Format" onClick={() => launch(editorHelp.format())} />
        )}
        <RunButton
          running={running}
          disabled={!text.trim()}
          part={isPart ? (part === cursor ? 'selection' : 'statement') : undefined}
          onRun={run}
          onStop={() => editor.stop()}
        />
        {!phone && <Button icon={PanelRightClose} label="Hide the SQL" onClick={() => foldSql(true)} />}
      </div>
      {challenge && (
        <Deferred fallback={null}>
          <ChallengeView challenge={challenge} />
        </Deferred>
      )}
      {displaced && !challenge && (
        <div className="strip row small">
          <span className="grow">The SQL that you were typing has been kept.</span>
          <button className="link" onClick={() => editor.restoreDisplaced()}>
            Bring it back
          </button>
          <Button icon={X} label="Discard it" onClick={() => editor.forgetDisplaced()} />
        </div>
      )}
      {editorWanted ? (
        <Deferred fallback={plain}>
          {' '}
          <Editor
            draft={editor}
            help={editorHelp}
            placeholder="Write SQL here, or ask a question to see its SQL."
            mistake={mistake}
            onCursor={setCursor}
            onRun={run}
          />
        </Deferred>
      ) : (
        plain
      )}
      <MistakeStrip mistake={mistake} onFix={(sql) => editor.setSql(sql)} />
      {shown && !secret && !error && !plan && !lacksData(shown) && (
        <Deferred fallback={null}>
          <StepsView key={shown.dataId} result={shown} />
        </Deferred>
      )}
    </section>
  );
}
