import { Play, Square, X } from 'lucide-react';
import { lazy } from 'react';
import { useStore } from 'zustand';
import { editor, forgetDisplaced, restoreDisplaced, runEditor, stopQuery } from '../../workspace/editor';
import { launch } from '../../workspace/status';
import { Button } from '../kit/Button';
import { Deferred } from '../kit/Deferred';
import { useTable } from '../kit/hooks';
import './editor.css';

const Editor = lazy(() => import('./Editor'));
const SHORTCUT = /Mac|iP/.test(navigator.platform) ? '⌘ Enter' : 'Ctrl+Enter';

export function SqlPane() {
  const { text, baseId, offered, displaced, running } = useStore(editor);
  const base = useTable(baseId);
  return (
    <section className="pane" aria-label="SQL">
      <div className="bar">
        <h2 className="caption">SQL</h2>
        <span className="sql-base grow truncate small muted">
          {base && `${base.name}${text === offered ? '' : ', edited'}`}
        </span>
        {running ? (
          <Button icon={Square} onClick={stopQuery}>
            Stop
          </Button>
        ) : (
          <Button
            look="primary"
            icon={Play}
            title={`Run (${SHORTCUT})`}
            disabled={!text.trim()}
            onClick={() => launch(runEditor())}
          >
            Run
          </Button>
        )}
      </div>
      {displaced && (
        <div className="strip row small">
          <span className="grow">The SQL that you were typing has been kept.</span>
          <button className="link" onClick={restoreDisplaced}>
            Bring it back
          </button>
          <Button icon={X} label="Discard it" onClick={forgetDisplaced} />
        </div>
      )}
      <Deferred>
        <Editor />
      </Deferred>
    </section>
  );
}
