import { lazy } from 'react';
import type { Result } from '../../catalog/table';
import { Button } from '../kit/Button';
import { Deferred } from '../kit/Deferred';
import { Notice } from '../kit/Notice';
import { useLaunch, useWorkspace } from '../kit/workspace-context';

const Fix = lazy(() => import('./WarningFix'));

/** A result's warnings, each with its fix if it has one. `again` gets the answer from the mended data. */
export function Warnings({ result, again }: { result: Result; again(): Promise<unknown> }) {
  const { editor } = useWorkspace();
  const launch = useLaunch();
  return result.warnings?.map(({ text, fix, mended }) => (
    <Notice key={text} tone="warning">
      <p>{text}</p>
      {mended && (
        <div>
          <Button onClick={() => launch(editor.runMended(result, mended.sql))}>
            <span className="truncate">{mended.label}</span>
          </Button>
        </div>
      )}
      {fix && (
        <Deferred fallback={null}>
          <Fix fix={fix} result={result} again={again} />
        </Deferred>
      )}
    </Notice>
  ));
}
