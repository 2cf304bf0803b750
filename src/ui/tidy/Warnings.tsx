import { lazy } from 'react';
import type { Result } from '../../catalog/table';
import { Deferred } from '../kit/Deferred';
import { Notice } from '../kit/Notice';

const Fix = lazy(() => import('./WarningFix'));

/** A result's warnings, each with its fix if it has one. `again` gets the answer from the mended data. */
export const Warnings = ({ result, again }: { result: Result; again(): Promise<unknown> }) =>
  result.warnings?.map(({ text, fix }) => (
    <Notice key={text} tone="warning">
      <p>{text}</p>
      {fix && (
        <Deferred fallback={null}>
          <Fix fix={fix} result={result} again={again} />
        </Deferred>
      )}
    </Notice>
  ));
