import { useEffect, useMemo, useRef, useState } from 'react';
import { useStore } from 'zustand';
import type { Mark } from '../../analysis/charts/drawing';
import type { Chart } from '../../catalog/chart';
import type { Table } from '../../catalog/table';
import { pictureOf } from '../../reports/pictures/picture';
import { useLoaded } from '../kit/hooks';
import { Notice } from '../kit/Notice';
import { theme } from '../kit/theme';
import { useMeanings, useWorkspace } from '../kit/workspace-context';
import { showResult } from '../shell/layout';
import { Marks } from './Marks';
import '../../reports/pictures/figures.css';
import './chart.css';

interface Props {
  table: Table;
  chart: Chart;
  /** In a card, a report, or a pane whose height it fills. */
  place: 'card' | 'report' | 'pane';
  earlier?: Record<string, number>;
}

export default function Picture({ table, chart, place, earlier }: Props) {
  const { rows, editor, status } = useWorkspace();
  const host = useRef<HTMLDivElement>(null);
  const [{ width, height }, setSize] = useState({ width: 0, height: 0 });
  const dark = useStore(theme, (state) => state.dark);
  const small = place === 'card';
  const { value: drawing, error } = useLoaded(
    (signal) => rows.drawing(table, chart, { background: true, small, signal }),
    [table.dataId, JSON.stringify(chart), useMeanings(table)],
  );
  useEffect(() => {
    const observer = new ResizeObserver(([entry]) => {
      const { width: across, height: down } = entry!.contentRect;
      setSize({
        width: Math.floor(across),
        height: { card: 160, report: 300, pane: Math.min(520, Math.floor(across * 1.2), Math.floor(down) - 8) }[place],
      });
    });
    observer.observe(host.current!);
    return () => observer.disconnect();
  }, [place]);
  const picture = useMemo(
    () => drawing && width > 0 && pictureOf(drawing, { width, height, dark, small, earlier }),
    [drawing, width, height, dark, small, earlier],
  );
  function open(mark: Mark) {
    status.launch(editor.showRowsBehind(table, mark).then(() => (status.go('Ask'), showResult('Table'))));
  }
  return (
    <>
      {error && !small && (
        <Notice tone="problem" detail={error}>
          This chart could not be drawn.
        </Notice>
      )}
      <div ref={host} className={`picture in-${place}`}>
        {picture && <Marks {...picture} onOpen={open} />}
      </div>
      {Boolean(drawing?.notes.length) && <p className="small muted chart-notes">{drawing!.notes.join(' ')}</p>}
    </>
  );
}
