import { useState } from 'react';
import { DOWNLOAD_BYTES } from '../../models/encoder/encoder';
import { formatBytes } from '../../text/sizes';
import { Button } from '../kit/Button';
import { useLoaded } from '../kit/hooks';
import { Notice } from '../kit/Notice';
import { useWorkspace } from '../kit/workspace-context';
import { TextProgress } from '../shell/Consents';

/** Downloads the model for meaning, or deletes it. */
export function EncoderSetting() {
  const { encoder } = useWorkspace();
  const [change, setChange] = useState<Promise<void>>();
  const { value: isKept, error, loading } = useLoaded(async () => (await change, encoder.isKept()), [change]);
  return (
    <div className="stack tight">
      <div className="row">
        <span className="grow">The model for meaning, which runs on this device</span>
        <Button disabled={loading} onClick={() => setChange(isKept ? encoder.remove() : encoder.use())}>
          {isKept ? 'Remove' : `Download ${formatBytes(DOWNLOAD_BYTES)}`}
        </Button>
      </div>
      <TextProgress />
      {error && <Notice tone="problem">{error}</Notice>}
    </div>
  );
}
