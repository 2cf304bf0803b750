import { X } from 'lucide-react';
import { useStore } from 'zustand';
import { dismissImport, imports, type ImportJob } from '../../workspace/files';
import { Button } from '../kit/Button';
import { Notice } from '../kit/Notice';

function Job({ job }: { job: ImportJob }) {
  if (job.state !== 'done') {
    return (
      <div className="card small">
        <div className="row">
          <span className="grow truncate">
            {job.state === 'waiting' ? 'Waiting:' : 'Reading'} {job.name}
          </span>
          <Button look="quiet" onClick={() => dismissImport(job.id)}>
            Cancel
          </Button>
        </div>
        <progress aria-label={`Reading ${job.name}`} value={job.progress || undefined} />
      </div>
    );
  }
  return job.errors.map((error) => (
    <Notice key={error} tone="problem">
      <div className="row">
        <p className="grow">{error}</p>
        <Button icon={X} label="Dismiss" onClick={() => dismissImport(job.id)} />
      </div>
    </Notice>
  ));
}

/** Files being read, and what came of the latest. */
export function ImportList() {
  const { jobs } = useStore(imports);
  return (
    <div className="imports stack tight">
      {jobs.map((job) => (
        <Job key={job.id} job={job} />
      ))}
    </div>
  );
}
