import {
  GitCompareArrows,
  MessageCircleQuestionMark,
  Play,
  Sparkles,
  Square,
  TriangleAlert,
  WandSparkles,
  X,
} from 'lucide-react';
import { lazy, useRef } from 'react';
import { useStore } from 'zustand';
import { Button } from '../kit/Button';
import { Deferred } from '../kit/Deferred';
import { openDialog } from '../kit/Dialog';
import { useLoaded } from '../kit/hooks';
import { useHasModel, useLaunch, useResult, useTables, useWorkspace } from '../kit/workspace-context';
import { Editor } from '../shell/preloaded';
import ChallengeView from '../learn/ChallengeView';
import './editor.css';

const TutorDialog = lazy(() => import('./TutorDialog'));
const VersionsDialog = lazy(() => import('./VersionsDialog'));

const SHORTCUT = /Mac|iP/.test(navigator.platform) ? '⌘ Enter' : 'Ctrl+Enter';
const PAUSE_MS = 500;

/** The mistake in the editor's text, once the typing pauses. */
function useMistake(text: string) {
  const { editorHelp } = useWorkspace();
  const schema = useTables()
    .map(({ dataId, name }) => dataId + name)
    .join();
  const { value } = useLoaded(
    async (signal) => {
      await new Promise((resume) => setTimeout(resume, PAUSE_MS));
      return signal.aborted ? undefined : { text, mistake: await editorHelp.findMistake(text) };
    },
    [text, schema],
  );
  return value?.text === text ? value.mistake : undefined;
}

export function SqlPane() {
  const { editor, progress, editorHelp } = useWorkspace();
  const launch = useLaunch();
  const { text, baseId, offered, displaced, running, error } = useStore(editor.state);
  const base = useResult(baseId);
  const hasModel = useHasModel();
  const challenge = useStore(progress.state, (state) => state.challenge);
  const mistake = useMistake(text);
  const selection = useRef('');
  const failure = mistake?.error ?? (error === 'Stopped.' ? undefined : error);
  return (
    <section className="pane sql" aria-label="SQL">
      <div className="bar">
        <h2 className="caption">SQL</h2>
        <span className="sql-base grow truncate small muted">
          {base && `${base.name}${text === offered ? '' : ', edited'}`}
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
            onClick={() => openDialog(<TutorDialog sql={text} selection={selection.current} />)}
          />
        )}
        <Button
          icon={WandSparkles}
          label="Format"
          disabled={!text.trim()}
          onClick={() => launch(editorHelp.format())}
        />
        {running ? (
          <Button icon={Square} onClick={() => editor.stop()}>
            Stop
          </Button>
        ) : (
          <Button
            look="primary"
            icon={Play}
            title={`Run (${SHORTCUT})`}
            disabled={!text.trim()}
            onClick={() => launch(editor.run())}
          >
            Run
          </Button>
        )}
      </div>
      {challenge && <ChallengeView challenge={challenge} />}
      {displaced && !challenge && (
        <div className="strip row small">
          <span className="grow">The SQL that you were typing has been kept.</span>
          <button className="link" onClick={() => editor.restoreDisplaced()}>
            Bring it back
          </button>
          <Button icon={X} label="Discard it" onClick={() => editor.forgetDisplaced()} />
        </div>
      )}
      <Deferred>
        <Editor mistake={mistake} selection={selection} />
      </Deferred>
      <div role="status">
        {mistake && (
          <div className="mistake row wrap small">
            <TriangleAlert aria-hidden />
            <span className="grow">{mistake.explanation}</span>
            {mistake.fixes.map(({ label, sql }) => (
              <Button key={label} onClick={() => editor.setSql(sql)}>
                <span className="truncate">{label}</span>
              </Button>
            ))}
          </div>
        )}
      </div>
    </section>
  );
}
