import { useEffect, useRef, useState } from 'react';
import { useStore } from 'zustand';
import type { Drawing } from '../../analysis/charts/points';
import type { Chart } from '../../catalog/chart';
import type { Table } from '../../catalog/table';
import { CellText } from '../kit/Cells';
import { useLoaded } from '../kit/hooks';
import { Notice } from '../kit/Notice';
import { theme } from '../kit/theme';
import { useMeanings, useWorkspace } from '../kit/workspace-context';
import './chart.css';
import { draw } from './draw';

const SMALL_BARS = 6;

interface Props {
  table: Table;
  chart: Chart;
  small?: boolean;
}

function BigNumbers({ table, chart, small }: Props) {
  const { rows } = useWorkspace();
  const { value: [row] = [] } = useLoaded(
    () => rows.page(table, 0, 1, undefined, { background: small }),
    [table.dataId],
  );
  const meanings = useMeanings(table);
  const shown = table.columns.flatMap((column, i) =>
    chart.y.includes(column.name) ? [{ column, meaning: meanings[i], value: row?.[i] ?? null }] : [],
  );
  return (
    row && (
      <span className={`big-numbers${small ? ' small-picture' : ''}`}>
        {shown.map(({ column, meaning, value }) => {
          const rounded =
            value && !meaning?.unit && /\.\d{5}/.test(value) && Math.abs(Number(value)) < 1e12
              ? String(+Number(value).toPrecision(Math.max(4, value.indexOf('.') + 2)))
              : value;
          return (
            <span key={column.name} title={value ?? undefined}>
              <b>
                {rounded !== value && '≈ '}
                <CellText value={rounded} column={column} meaning={meaning} />
              </b>
              <span className="muted small">{column.name.replaceAll('_', ' ')}</span>
            </span>
          );
        })}
      </span>
    )
  );
}

/** The first few bars, which is all that the conversation has room for. */
function shortened(drawing: Drawing): Drawing {
  const labels = [...new Set(drawing.points.map((point) => point.x))];
  if (!['bar', 'stacked'].includes(drawing.chart.kind) || labels.length <= SMALL_BARS + 2) return drawing;
  const kept = labels.slice(0, SMALL_BARS);
  return {
    ...drawing,
    points: drawing.points.filter((point) => kept.includes(point.x)),
    notes: [
      `The first ${SMALL_BARS} bars.`,
      ...drawing.notes.filter((note) => !note.includes(`of ${drawing.chart.x} are shown`)),
    ],
  };
}

function Plotted({ table, chart, small }: Props) {
  const { rows } = useWorkspace();
  const host = useRef<HTMLSpanElement>(null);
  const [size, setSize] = useState({ width: 0, height: 0 });
  const dark = useStore(theme, (state) => state.dark);
  const { value: drawing, error } = useLoaded(
    (signal) =>
      rows
        .drawing(table, chart, { background: true })
        .then((whole) => (small && !signal.aborted ? shortened(whole) : whole)),
    [table.dataId, JSON.stringify(chart)],
  );
  useEffect(() => {
    const observer = new ResizeObserver(([entry]) =>
      setSize({
        width: Math.floor(entry!.contentRect.width),
        height: small ? 130 : Math.max(200, Math.floor(entry!.contentRect.height) - 6),
      }),
    );
    observer.observe(host.current!);
    return () => observer.disconnect();
  }, [small]);
  useEffect(() => {
    host.current!.replaceChildren(
      ...(drawing?.points.length && size.width
        ? [draw(drawing, { width: size.width, height: size.height, dark, small })]
        : []),
    );
  }, [drawing, size.width, size.height, dark, small]);
  return (
    <>
      {error && !small && (
        <Notice tone="problem" detail={error}>
          This chart could not be drawn.
        </Notice>
      )}
      <span
        ref={host}
        className={small ? 'small-picture' : 'picture'}
        tabIndex={small ? undefined : 0}
        role={small ? undefined : 'group'}
        aria-label={small ? undefined : 'Chart'}
      />
      {Boolean(drawing?.notes.length) && <span className="small muted chart-notes">{drawing!.notes.join(' ')}</span>}
    </>
  );
}

export default function Picture(props: Props) {
  return props.chart.kind === 'number' ? <BigNumbers {...props} /> : <Plotted {...props} />;
}
