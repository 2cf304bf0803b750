import { AppWindow } from 'lucide-react';
import { useState } from 'react';
import { useStore } from 'zustand';
import { Button } from '../kit/Button';
import { Notice } from '../kit/Notice';
import { useLaunch, useWorkspace } from '../kit/workspace-context';
import { usePage } from './page-context';

/** What concerns the whole page: work that is not saved, and a new release. */
export function Banners() {
  const page = usePage();
  const { status, lifecycle } = useWorkspace();
  const launch = useLaunch();
  const { storageProblem } = useStore(status.state);
  const { update } = useStore(page.state);
  return (
    <div className="banners" role="region" aria-label="Notices" aria-live="polite">
      {storageProblem && (
        <Notice tone="warning">
          <div className="row wrap">
            <p className="grow">
              {storageProblem} You can go on working, but new work is not saved and will be lost when this tab closes.
            </p>
            <Button onClick={() => launch(lifecycle.download())}>Export workspace</Button>
          </div>
        </Notice>
      )}
      {update && !storageProblem && (
        <Notice>
          <p>
            A new version of Quern is ready.{' '}
            <button className="link" onClick={() => launch(update())}>
              Reload to update
            </button>
          </p>
        </Notice>
      )}
    </div>
  );
}

export function Elsewhere() {
  const page = usePage();
  const launch = useLaunch();
  const [taking, setTaking] = useState(false);
  return (
    <div className="empty">
      <AppWindow aria-hidden />
      <p>This workspace is open in another tab. One tab has it at a time, so that neither overwrites the other.</p>
      <Button
        look="primary"
        className="large"
        disabled={taking}
        onClick={() => (setTaking(true), launch(page.takeOver()))}
      >
        Use here
      </Button>
    </div>
  );
}
