import { FileUp, ShieldCheck } from 'lucide-react';
import { Fragment } from 'react';
import { SAMPLES } from '../../workspace/data/sample';
import { ImportList } from '../data/ImportList';
import { Button } from '../kit/Button';
import { useLaunch, useWorkspace } from '../kit/workspace-context';
import { usePickers } from './FileDrop';
import { reveal } from './layout';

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
      <p className="muted">
        Or try{' '}
        {SAMPLES.slice(1).map(({ kind, label }, i) => (
          <Fragment key={kind}>
            {['', ', ', ' or '][i]}
            <button className="link" onClick={() => launch(sample.add(kind))}>
              {label}
            </button>
          </Fragment>
        ))}
      </p>
      <p className="small muted">
        <ShieldCheck aria-hidden /> Your files stay in this browser. A model, if you connect one, sees your questions,
        column names, some sample values and small results.
      </p>
      <button className="link small" onClick={() => reveal('SQL')}>
        Start without a file
      </button>
    </div>
  );
}
