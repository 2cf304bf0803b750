import { ChartBar, FileText, Sigma, Tags, TrendingUp, TriangleAlert, Zap } from 'lucide-react';
import { useStore } from 'zustand';
import { shapeOf } from '../../catalog/shape';
import { isDataTable, type Table } from '../../catalog/table';
import { STEP_NAMES } from '../../prepare/tidy/step-words';
import type { Card } from '../../questions/overview/card';
import { quoted } from '../../text/wording';
import { Button } from '../kit/Button';
import { useLoaded } from '../kit/hooks';
import { Notice, Spinner } from '../kit/Notice';
import { useAnswering, useDataTables, useLaunch, useMeanings, useWorkspace } from '../kit/workspace-context';
import { openStep } from '../tidy/dialogs';
import TidyOffers from '../tidy/TidyOffers';
import { openShape, openThemes } from './dialogs';
import './reading.css';

const KINDS = {
  headline: { Icon: Sigma, name: 'In all' },
  trend: { Icon: TrendingUp, name: 'Over time' },
  groups: { Icon: ChartBar, name: 'The biggest' },
  unusual: { Icon: Zap, name: 'Unusual' },
  check: { Icon: TriangleAlert, name: 'Needs a look' },
};

/** Bars from zero, with no axis: the sentence beside them has the figures. */
function SmallBars({ sizes }: { sizes: number[] }) {
  const [low, high] = [Math.min(0, ...sizes), Math.max(0, ...sizes)];
  const scaled = (size: number) => (size / (high - low || 1)) * 30;
  return (
    <svg className="small-bars" viewBox={`0 0 ${Math.max(8, sizes.length)} 30`} preserveAspectRatio="none" aria-hidden>
      {sizes.map((size, i) => (
        <rect key={i} x={i} width={0.75} y={scaled(high - Math.max(0, size))} height={scaled(Math.abs(size))} />
      ))}
    </svg>
  );
}

function CardButton({ card: { kind, caption, text, sizes, by, reading } }: { card: Card }) {
  const { answers } = useWorkspace();
  const launch = useLaunch();
  const { Icon, name } = KINDS[kind];
  return (
    <button
      className={`overview-card${kind === 'check' ? ' doubtful' : ''}`}
      disabled={useAnswering()}
      onClick={() => launch(answers.pick({ kind: 'reading', reading }))}
    >
      <span className="grow stack">
        <span className="row caption">
          <Icon aria-hidden /> {caption ?? (by ? `By ${by}` : name)}
        </span>
        <span dir="auto">{text}</span>
      </span>
      {sizes && <SmallBars sizes={sizes} />}
    </button>
  );
}

const FixButton = ({ tableId, fix }: { tableId: string; fix: Card['fix'] }) =>
  fix && (
    <button className="link small" onClick={() => openStep({ tableId, ...fix })}>
      {STEP_NAMES[fix.kind]}…
    </button>
  );

function ThemeButtons({ table }: { table: Table }) {
  const meanings = useMeanings(table);
  const isProse = (i: number) => meanings[i]?.role === 'text' && !shapeOf(table, 'money');
  return table.columns
    .filter((_, i) => isProse(i))
    .slice(0, 2)
    .map(({ name }) => (
      <Button key={name} icon={Tags} onClick={() => openThemes(table, name)}>
        <span className="truncate">Find themes in {quoted(name)}</span>
      </Button>
    ));
}

/** What a table holds and a few things worth knowing, each of which opens as an answer. */
export default function Overview({ table }: { table: Table }) {
  const { readings, modelSettings, reports, status } = useWorkspace();
  const tables = useDataTables();
  const verifiedOnly = useStore(modelSettings.state, (state) => state.verifiedOnly);
  const version = JSON.stringify(
    tables.map(({ dataId, name, corrections, foreignKeys, shapeChoices }) => [
      dataId,
      name,
      corrections,
      foreignKeys,
      shapeChoices,
    ]),
  );
  const { value, error, loading } = useLoaded(
    (signal) => readings.overview([table.id], signal),
    [version, verifiedOnly],
  );
  if (verifiedOnly || !isDataTable(table)) return null;
  if (error) return <Notice detail={error}>The overview could not be made. You can still ask questions.</Notice>;
  if (!value)
    return (
      loading && (
        <p className="row muted">
          <Spinner /> Looking through the data…
        </p>
      )
    );
  return (
    <section className="overview stack" aria-label="Overview" aria-busy={loading}>
      <p className="muted">
        {value.holds}{' '}
        <button className="link" onClick={() => openShape(table.id)}>
          Not right?
        </button>
      </p>
      <TidyOffers table={table} />
      <div className="row wrap">
        {value.cards.some(({ kind }) => kind !== 'check') && (
          <Button
            icon={FileText}
            disabled={loading}
            onClick={() => status.launch(reports.makeFrom(value.title, value.cards))}
          >
            Make a report
          </Button>
        )}
        <ThemeButtons table={table} />
      </div>
      <div className="overview-cards">
        {value.cards.map((card) => (
          <div key={card.text} className="overview-item stack tight">
            <CardButton card={card} />
            <FixButton tableId={table.id} fix={card.fix} />
          </div>
        ))}
      </div>
    </section>
  );
}
