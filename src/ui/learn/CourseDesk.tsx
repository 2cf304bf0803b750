import { ArrowRight, RotateCcw } from 'lucide-react';
import { useState } from 'react';
import { useStore } from 'zustand';
import { STOPPED } from '../../engine/errors';
import type { Output } from '../../learn/course/playground';
import { chosenPart } from '../../sql/statements';
import { textAt } from '../../sql/tree';
import { counted } from '../../text/wording';
import { MistakeStrip } from '../editor/MistakeStrip';
import { RunButton } from '../editor/RunButton';
import { Button } from '../kit/Button';
import { Cells } from '../kit/Cells';
import { Deferred } from '../kit/Deferred';
import { Notice } from '../kit/Notice';
import { useLaunch, useWorkspace } from '../kit/workspace-context';
import { QueryPlan } from '../result/QueryPlan';
import { Editor } from '../shell/preloaded';
import { VerdictView } from './VerdictView';

function OutputView({
  output: { done, shown, plan, warnings, error, mistake },
  onFix,
}: {
  output: Output;
  onFix?(sql: string): void;
}) {
  return (
    <div className="output stack tight">
      <div className="stack tight" role="status">
        {done.length > 0 && <Notice>{done.join(' ')}</Notice>}
        {error && (
          <Notice tone={error === STOPPED ? 'plain' : 'problem'} detail={mistake && error}>
            {mistake ? 'That did not run.' : error}
          </Notice>
        )}
        {warnings.map(({ text, mended }) => (
          <Notice key={text} tone="warning">
            <p>{text}</p>
            {mended && onFix && (
              <div>
                <Button onClick={() => onFix(mended.sql)}>{mended.label}</Button>
              </div>
            )}
          </Notice>
        ))}
        {shown && (
          <p className="small muted">
            {shown.table && `${shown.table}: `}
            {shown.total > shown.rows.length && `the first ${shown.rows.length} of `}
            {counted(shown.total, 'row')}
          </p>
        )}
      </div>
      {shown && <Cells asStored label="Rows" columns={shown.columns} rows={shown.rows} />}
      {plan && <QueryPlan plan={plan} />}
    </div>
  );
}

/** The course's editor, and what came of its last run. */
export function CourseDesk() {
  const { course } = useWorkspace();
  const launch = useLaunch();
  const { text, running, judging, isChanged, output, verdict } = useStore(course.state);
  const [cursor, setCursor] = useState({ start: 0, end: 0 });
  const isCurrent = output?.text === text;
  const isPart = chosenPart(text, cursor) === cursor && textAt(text, cursor).trim() !== text.trim();
  const run = () => launch(course.run(cursor));
  const onward = (
    <Button look="primary" icon={ArrowRight} onClick={() => course.next()}>
      Next
    </Button>
  );
  return (
    <div className="desk">
      <section className="pane sql" aria-label="SQL">
        <div className="bar">
          <h2 className="caption">SQL</h2>
          <span className="sql-base grow truncate small muted">{isChanged && 'The data has been changed.'}</span>
          <Button
            look="quiet"
            icon={RotateCcw}
            title="Bring back the original data"
            disabled={!isChanged}
            onClick={() => launch(course.reset())}
          >
            Reset
          </Button>
          <RunButton
            running={running}
            disabled={!text.trim()}
            part={isPart ? 'selection' : undefined}
            onRun={run}
            onStop={() => course.stop()}
          />
        </div>
        <Deferred>
          <Editor
            draft={course}
            help={course}
            placeholder="Write your SQL here."
            mistake={isCurrent ? output.mistake : undefined}
            onCursor={setCursor}
            onRun={run}
          />
        </Deferred>
        <MistakeStrip mistake={isCurrent ? output.mistake : undefined} onFix={(sql) => course.setSql(sql)} />
      </section>
      <section className="pane result" aria-label="Result">
        <VerdictView verdict={verdict} judging={judging} onward={onward} />
        {output ? (
          <OutputView output={output} onFix={isCurrent ? (sql) => course.setSql(sql) : undefined} />
        ) : (
          <p className="empty">Run the SQL to see its rows.</p>
        )}
      </section>
    </div>
  );
}
