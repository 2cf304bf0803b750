import { useEffect, useRef, useState } from 'react';
import { Button } from '../kit/Button';
import { Dialog } from '../kit/Dialog';
import { useWorkspace } from '../kit/workspace-context';

export function BrowserModelDialog({ isDownloaded, onBack }: { isDownloaded: boolean; onBack(): void }) {
  const { device } = useWorkspace();
  const [progress, setProgress] = useState<number>();
  const controller = useRef<AbortController>(undefined);
  useEffect(() => () => controller.current?.abort(), []);
  function choose() {
    setProgress(0);
    controller.current = new AbortController();
    return device.connections
      .chooseBrowserModel(setProgress, controller.current.signal)
      .finally(() => setProgress(undefined));
  }
  return (
    <Dialog
      title="This browser’s own model"
      action={{ label: isDownloaded ? 'Use it' : 'Download and use it', run: choose }}
      extra={<Button onClick={onBack}>Other choices</Button>}
    >
      <p>
        It runs on this device, so nothing leaves and it costs nothing. It is small: it suits plain questions in English
        on a few tables, and makes more mistakes than the others.
      </p>
      {!isDownloaded && (
        <p className="small muted">
          The browser downloads it once, for all sites. That takes several gigabytes, and needs 22 GB of free disk.
        </p>
      )}
      {progress !== undefined && (
        <div className="stack tight small">
          <progress aria-label="Download" value={progress < 1 && !isDownloaded ? progress : undefined} />
          <p role="status">
            {progress < 1 && !isDownloaded ? `Downloading: ${Math.floor(progress * 100)}%` : 'Starting the model…'}
          </p>
        </div>
      )}
    </Dialog>
  );
}
