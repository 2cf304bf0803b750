import { AppWindow, X } from 'lucide-react';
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
  const { update, phase, mayBeEvicted } = useStore(page.state);
  return (
    <div className="banners" role="region" aria-label="Notices" aria-live="polite">
      {storageProblem && (
        <Notice tone="warning">
          <div className="row wrap">
            <p className="grow">
              {storageProblem}{' '}
              {phase === 'open'
                ? 'You can go on working, but some work is not saved'
                : 'Some work in this tab was not saved,'}{' '}
              and will be lost when this tab closes.
            </p>
            <Button onClick={() => launch(lifecycle.download())}>Export workspace</Button>
          </div>
        </Notice>
      )}
      {mayBeEvicted && !storageProblem && (
        <Notice>
          <div className="row">
            <p className="grow">
              Safari deletes your work here after seven days without a visit, or when a private window closes. Export
              the workspace to keep it.
            </p>
            <Button icon={X} label="Dismiss" onClick={() => page.state.setState({ mayBeEvicted: false })} />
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
  const [refused, setRefused] = useState(false);
  async function take() {
    setTaking(true);
    const taken = await page.takeOver(refused);
    setRefused(!taken);
    setTaking(taken);
  }
  return (
    <div className="empty">
      <AppWindow aria-hidden />
      <p>This workspace is open in another tab. One tab has it at a time, so that neither overwrites the other.</p>
      {refused && (
        <Notice tone="problem">
          The other tab has work that it could not save, and that work would not be here. Export the workspace there
          first.
        </Notice>
      )}
      <Button look={refused ? 'danger' : 'primary'} className="large" disabled={taking} onClick={() => launch(take())}>
        {refused ? 'Use here without it' : 'Use here'}
      </Button>
    </div>
  );
}
