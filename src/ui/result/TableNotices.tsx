import { useEffect } from 'react';
import { changedSources } from '../../catalog/ancestry';
import { isResult, lacksData, type Table } from '../../catalog/table';
import { problemsOf } from '../../catalog/tidying';
import { listed } from '../../text/wording';
import { Button } from '../kit/Button';
import { Notice } from '../kit/Notice';
import { useLaunch, useTables, useWorkspace } from '../kit/workspace-context';
import { Warnings } from '../tidy/Warnings';

/** All that must be known before a table's or a result's rows are believed. `again` gets the result afresh. */
export function TableNotices({ table, again }: { table: Table; again?(): Promise<unknown> }) {
  const { results } = useWorkspace();
  const launch = useLaunch();
  const all = useTables();
  const result = isResult(table) ? table : undefined;
  const changed = result ? changedSources(all, result) : [];
  // A page that closed too soon may have left a result unchecked.
  useEffect(
    () =>
      void (result && !result.warnings && result.createdAt < performance.timeOrigin && launch(results.checked(result))),
    [launch, results, result],
  );
  return (
    <div className="warnings stack tight" role="status">
      {lacksData(table) && (
        <Notice>
          {result
            ? 'The SQL fits the schema. There is no data here, so copy it and run it in your database.'
            : 'Only the schema of this table is here.'}
        </Notice>
      )}
      {again && changed.length > 0 && (
        <Notice tone="warning">
          <div className="row wrap">
            <p className="grow">Out of date: {listed(changed)} changed since.</p>
            <Button onClick={() => launch(again())}>Run again</Button>
          </div>
        </Notice>
      )}
      {problemsOf(table).map((text) => (
        <Notice key={text} tone="problem">
          {text}
        </Notice>
      ))}
      {result && again && <Warnings result={result} again={again} />}
    </div>
  );
}
