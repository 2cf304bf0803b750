import {
  ArrowDown,
  ArrowUp,
  Check,
  Columns2,
  Ellipsis,
  SlidersHorizontal,
  SquareCode,
  Trash2,
  type LucideIcon,
} from 'lucide-react';
import { useMemo, useState } from 'react';
import { flushSync } from 'react-dom';
import { chartOf, chartProblem } from '../../analysis/charts/choose-chart';
import type { Result } from '../../catalog/table';
import { wordsHtml } from '../../reports/page-html';
import { oldFiguresWarning, stateOf, type QueryItem, type Report, type ReportItem } from '../../reports/report';
import { remarksOn } from '../../reports/report-export';
import { ChartControls } from '../chart/ChartControls';
import { Button } from '../kit/Button';
import { useLoaded } from '../kit/hooks';
import { Menu } from '../kit/Menu';
import { Notice, Spinner } from '../kit/Notice';
import { useLaunch, useTables, useWorkspace } from '../kit/workspace-context';
import { reveal } from '../shell/layout';
import Picture from '../chart/Picture';

const DRAGGED = 'application/x-quern-item';

interface Props<Item> {
  report: Report;
  item: Item;
}

/** Words that turn into a field when they are chosen. */
function EditableWords({ report, item, text, isNew }: Props<ReportItem> & { text: string; isNew?: boolean }) {
  const { reports } = useWorkspace();
  const launch = useLaunch();
  const [draft, setDraft] = useState(isNew ? text : undefined);
  const html = useMemo(() => ({ __html: wordsHtml(text) }), [text]);
  function type(words: string) {
    setDraft(words);
    launch(reports.setWords(report, item, words));
  }
  if (draft !== undefined)
    return (
      <textarea
        autoFocus
        aria-label="Text"
        rows={Math.max(2, draft.split('\n').length + 1)}
        placeholder="A line that starts with # is a heading."
        value={draft}
        onChange={(event) => type(event.target.value)}
        onBlur={() => setDraft(undefined)}
      />
    );
  return (
    <div className={`report-words${text ? '' : ' on-hover'}`} dir="auto" onClick={() => setDraft(text)}>
      <div dangerouslySetInnerHTML={html} />
      <button className="link small on-hover" onClick={() => setDraft(text)}>
        {text ? 'Edit the words' : 'Add words'}
      </button>
    </div>
  );
}

function RowsTable({ result }: { result: Result }) {
  const { reportExports } = useWorkspace();
  const { value } = useLoaded(async () => ({ __html: await reportExports.rowsHtml(result) }), [result.dataId]);
  return <div className="report-rows" role="group" aria-label="Rows" tabIndex={0} dangerouslySetInnerHTML={value} />;
}

function StillRight({ report, item }: Props<ReportItem>) {
  const { reports, status } = useWorkspace();
  return (
    <div>
      <button className="link" onClick={() => status.launch(reports.setWords(report, item, item.words!.text))}>
        They are still right
      </button>
    </div>
  );
}

function QueryBody({ report, item, isEditing }: Props<QueryItem> & { isEditing: boolean }) {
  const { reports } = useWorkspace();
  const tables = useTables();
  const { result, text, warnings, assumed } = remarksOn(tables, report, item, 'author');
  const chart =
    result && item.show !== 'table' ? (isEditing && item.chart) || chartOf(tables, result, item.chart) : undefined;
  const problem = chart && chartProblem(chart, result!);
  const isOld = Boolean(stateOf(tables, report, item).outOfDate);
  if (!item.run)
    return (
      <p className="row muted">
        <Spinner /> Not run yet
      </p>
    );
  return (
    <>
      <EditableWords report={report} item={item} text={text} />
      {warnings.map((warning) => (
        <Notice key={warning} tone={warning.includes(item.run?.problem ?? '\0') ? 'problem' : 'warning'}>
          <p>{warning}</p>
          {item.words && warning === oldFiguresWarning(item.words) && <StillRight report={report} item={item} />}
        </Notice>
      ))}
      {result && isEditing && (
        <div className="chart-controls row wrap small">
          <ChartControls
            table={result}
            chart={chart ?? { kind: 'bar', x: result.columns[0]!.name, y: [] }}
            onChange={(next) =>
              reports.update(report, item.id, { chart: next, show: item.show === 'table' ? 'both' : item.show })
            }
          />
        </div>
      )}
      {result && (
        <div className={`stack tight${isOld ? ' out-of-date' : ''}`}>
          {problem ? (
            <p className="muted">{problem}</p>
          ) : (
            chart && <Picture key={result.id} table={result} chart={chart} earlier={item.run.earlier} />
          )}
          {(!chart || item.show === 'both') && <RowsTable key={result.id} result={result} />}
        </div>
      )}
      {assumed.map((one) => (
        <p key={one} className="small muted">
          <strong>Assumed:</strong> {one}
        </p>
      ))}
      {result && item.run.change && !isOld && (
        <p className="small changed">
          <strong>Last refresh:</strong> {item.run.change}
        </p>
      )}
    </>
  );
}

export function ItemView({ report, item, at, isNew }: Props<ReportItem> & { at: number; isNew: boolean }) {
  const { reports, editor, tables, status } = useWorkspace();
  const [isEditing, setEditing] = useState(false);
  const update = (change: Partial<ReportItem>) => reports.update(report, item.id, change);
  const name = item.kind === 'query' ? item.title : 'text';
  const sql = item.kind === 'query' && (stateOf(tables.all, report, item).result?.origin.sql ?? item.sql);
  // A button that is moved in the page loses the focus, which the next key press needs.
  const mover = (step: number, icon: LucideIcon, word: string) => (
    <Button
      icon={icon}
      label={`Move ${name} ${word}`}
      aria-disabled={!report.items[at + step]}
      onClick={({ currentTarget }) => {
        if (report.items[at + step]) flushSync(() => reports.move(report, item.id, at + step));
        currentTarget.focus();
      }}
    />
  );
  const showing = (show: QueryItem['show'], label: string) =>
    item.kind === 'query' && { label, icon: item.show === show ? Check : undefined, run: () => update({ show }) };
  return (
    <article
      className={`report-item stack tight${item.half ? ' half' : ''}`}
      aria-label={name}
      onDragOver={(event) => event.dataTransfer.types.includes(DRAGGED) && event.preventDefault()}
      onDrop={(event) =>
        event.dataTransfer.types.includes(DRAGGED) && reports.move(report, event.dataTransfer.getData(DRAGGED), at)
      }
    >
      <div
        className="item-tools row on-hover"
        draggable
        onDragStart={(event) => event.dataTransfer.setData(DRAGGED, item.id)}
      >
        {mover(-1, ArrowUp, 'up')}
        {mover(1, ArrowDown, 'down')}
        <Button
          icon={Columns2}
          label={`Half width for ${name}`}
          aria-pressed={Boolean(item.half)}
          onClick={() => update({ half: !item.half })}
        />
        {item.kind === 'query' && (
          <Button
            icon={SlidersHorizontal}
            label={`Change the chart of ${name}`}
            aria-pressed={isEditing}
            onClick={() => setEditing(!isEditing)}
          />
        )}
        <Menu
          items={[
            showing('chart', 'Show the chart'),
            showing('table', 'Show the table'),
            showing('both', 'Show both'),
            sql !== false && {
              label: 'Open its SQL',
              icon: SquareCode,
              run: () => (editor.offer(sql, { shownId: undefined }), status.go('Ask'), reveal('SQL')),
            },
            { label: 'Take off the report', icon: Trash2, danger: true, run: () => reports.removeItem(report, item) },
          ]}
        >
          <Button icon={Ellipsis} label={`Actions for ${name}`} />
        </Menu>
      </div>
      {item.kind === 'query' ? (
        <>
          <textarea
            className="title-field"
            aria-label="Title"
            rows={1}
            value={item.title}
            onChange={(event) => update({ title: event.target.value.replaceAll('\n', '') })}
          />
          <QueryBody report={report} item={item} isEditing={isEditing} />
        </>
      ) : (
        <>
          <EditableWords report={report} item={item} text={item.words.text} isNew={isNew} />
          {oldFiguresWarning(item.words) && (
            <Notice tone="warning">
              <p>{oldFiguresWarning(item.words)}</p>
              <StillRight report={report} item={item} />
            </Notice>
          )}
        </>
      )}
    </article>
  );
}
