import { FileUp, ShieldCheck } from 'lucide-react';
import { openAddress, openPaste } from '../data/dialogs';
import { ImportList } from '../data/ImportList';
import { Button } from '../kit/Button';
import { useLaunch, useWorkspace } from '../kit/workspace-context';
import { usePickers } from './FileDrop';
import { layout } from './layout';

export function Welcome() {
  const { sample } = useWorkspace();
  const launch = useLaunch();
  const { pickFiles } = usePickers();
  return (
    <div className="welcome">
      <h2>Ask your data a question</h2>
      <p className="lead muted">
        Get the answer in plain language, with the SQL behind it to read, change and learn from.
      </p>
      <div className="drop-zone">
        <FileUp aria-hidden />
        <strong>Drop your files here</strong>
        <span className="muted">CSV, Excel, Parquet, SQLite or JSON</span>
        <div className="row wrap">
          <Button look="primary" className="large" onClick={pickFiles}>
            Choose files
          </Button>
          <Button className="large" onClick={() => launch(sample.add())}>
            Try sample data
          </Button>
        </div>
      </div>
      <ImportList />
      <p className="small muted">
        <ShieldCheck aria-hidden /> Your files stay in this browser. A model, if you connect one, sees your questions,
        column names, some sample values and small results.
      </p>
      <div className="row small">
        <button className="link" onClick={openPaste}>
          Paste cells
        </button>
        <span className="muted" aria-hidden>
          ·
        </span>
        <button className="link" onClick={() => openAddress()}>
          From an address
        </button>
        <span className="muted" aria-hidden>
          ·
        </span>
        <button className="link" onClick={() => layout.setState({ skippedWelcome: true, pane: 'Result' })}>
          Just write SQL
        </button>
      </div>
    </div>
  );
}
