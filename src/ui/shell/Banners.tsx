import { AppWindow } from 'lucide-react';
import { useState } from 'react';
import { useStore } from 'zustand';
import { takeOver } from '../../workspace/lifecycle';
import { launch, status } from '../../workspace/status';
import { exportWorkspace } from '../../workspace/page/page';
import { Button } from '../kit/Button';
import { Notice } from '../kit/Notice';

/** What concerns the whole page: work that is not saved, and a new release. */
export function Banners() {
  const { storageProblem, update } = useStore(status);
  return (
    <div className="banners" role="region" aria-label="Notices" aria-live="polite">
      {storageProblem && (
        <Notice tone="warning">
          <div className="row wrap">
            <p className="grow">
              {storageProblem} You can go on working, but new work is not saved and will be lost when this tab closes.
            </p>
            <Button onClick={() => launch(exportWorkspace())}>Export workspace</Button>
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
  const [taking, setTaking] = useState(false);
  return (
    <div className="empty">
      <AppWindow aria-hidden />
      <p>This workspace is open in another tab. One tab has it at a time, so that neither overwrites the other.</p>
      <Button look="primary" className="large" disabled={taking} onClick={() => (setTaking(true), launch(takeOver()))}>
        Use here
      </Button>
    </div>
  );
}
