import { Check, ChevronDown, FileText, Plus, RotateCw, Trash2, Type } from 'lucide-react';
import { useState } from 'react';
import { useStore } from 'zustand';
import { queryItems, stateOf, type Report } from '../../reports/report';
import { counted } from '../../text/wording';
import { ImportList } from '../data/ImportList';
import { Button } from '../kit/Button';
import { Menu } from '../kit/Menu';
import { Loading, Notice, Spinner } from '../kit/Notice';
import { useLaunch, useTables, useWorkspace } from '../kit/workspace-context';
import { ItemView } from './ItemView';
import { ReportFilters } from './ReportFilters';
import '../../reports/pictures/figures.css';
import '../chart/chart.css';
import './report.css';

function Toolbar({ report, isBehind }: { report: Report; isBehind: boolean }) {
  const { reports, reportExports } = useWorkspace();
  const launch = useLaunch();
  const { all } = useStore(reports.saved);
  const running = useStore(reports.state, (state) => state.running > 0);
  const [withSql, setWithSql] = useState(false);
  return (
    <div className="bar report-bar">
      <Menu
        items={[
          ...all.map(({ id, title }) => ({
            label: title || 'Untitled',
            icon: id === report.id ? Check : undefined,
            run: () => reports.choose(id),
          })),
          'line',
          { label: 'New report', icon: Plus, run: () => reports.create() },
          { label: 'Delete this report', icon: Trash2, danger: true, run: () => reports.delete(report) },
        ]}
      >
        <Button look="quiet">
          Reports <ChevronDown aria-hidden />
        </Button>
      </Menu>
      <span className="grow" />
      {running ? (
        <Button onClick={() => launch(reports.stop())}>
          <Spinner /> Stop
        </Button>
      ) : (
        <Button
          look={isBehind ? 'primary' : undefined}
          icon={RotateCw}
          onClick={() => launch(reports.refreshWithSources(report))}
        >
          Refresh
        </Button>
      )}
      <Menu
        items={[
          { label: 'A page (HTML)', run: () => launch(reportExports.download(report, 'html', withSql)) },
          { label: 'Print, or save as PDF', run: () => launch(reportExports.print(report, withSql)) },
          { label: 'A workbook (Excel)', run: () => launch(reportExports.download(report, 'xlsx', withSql)) },
          { label: 'Its queries, for publishing', run: () => launch(reportExports.download(report, 'json')) },
          'line',
          {
            label: withSql ? 'Including the SQL' : 'Include the SQL',
            icon: withSql ? Check : undefined,
            run: () => setWithSql(!withSql),
          },
        ]}
      >
        <Button>
          Export <ChevronDown aria-hidden />
        </Button>
      </Menu>
    </div>
  );
}

export default function ReportPage() {
  const { reports, imports, status } = useWorkspace();
  const tables = useTables();
  useStore(reports.saved);
  const running = useStore(reports.state).running > 0;
  const isReading = useStore(imports.state, ({ jobs }) => jobs.some(({ state }) => state !== 'done'));
  const [newText, setNewText] = useState<string>();
  const report = reports.current;
  const empty = (
    <div className="empty">
      <FileText aria-hidden />
      <p>
        Choose <strong>Add to report</strong> on any answer, result or overview card. A report keeps their queries, so
        next month’s file takes one Refresh.
      </p>
      <Button onClick={() => status.go('Ask')}>Ask a question</Button>
    </div>
  );
  if (!report) return isReading ? <Loading /> : empty;
  const behind = queryItems(report).filter((item) => stateOf(tables, report, item).outOfDate).length;
  const files = [...new Set(queryItems(report).flatMap(({ run }) => run?.files ?? []))];
  return (
    <section className="pane" aria-label="Report" aria-busy={running}>
      <Toolbar report={report} isBehind={behind > 0} />
      <div className="scroll">
        <div className="report stack">
          <ImportList />
          <textarea
            rows={1}
            className="title-field report-title"
            aria-label="Report title"
            value={report.title}
            onChange={(event) => reports.rename(report, event.target.value.replaceAll('\n', ''))}
          />
          {report.items.length > 0 && <ReportFilters report={report} />}
          <div role="status">
            {behind > 0 && !running && (
              <Notice tone="warning">{`${counted(behind, 'item is', 'items are')} out of date. Refresh runs everything again.`}</Notice>
            )}
          </div>
          {!report.items.length && empty}
          <div className="report-items">
            {report.items.map((item, at) => (
              <ItemView key={item.id} report={report} item={item} at={at} isNew={item.id === newText} />
            ))}
          </div>
          <div>
            <Button look="quiet" icon={Type} onClick={() => setNewText(reports.addText(report))}>
              Add text
            </Button>
          </div>
          {files.length > 0 && <p className="small muted">From {files.join('; ')}.</p>}
        </div>
      </div>
    </section>
  );
}
