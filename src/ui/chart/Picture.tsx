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
import { reveal } from '../shell/layout';
import { Marks } from './Marks';
import '../../reports/pictures/figures.css';
import './chart.css';

const HEIGHT = 300;

interface Props {
  table: Table;
  chart: Chart;
  earlier?: Record<string, number>;
}

export default function Picture({ table, chart, earlier }: Props) {
  const { rows, editor, status } = useWorkspace();
  const host = useRef<HTMLDivElement>(null);
  const [width, setWidth] = useState(0);
  const dark = useStore(theme, (state) => state.dark);
  const { value: drawing, error } = useLoaded(
    (signal) => rows.drawing(table, chart, { background: true, signal }),
    [table.dataId, JSON.stringify(chart), useMeanings(table)],
  );
  useEffect(() => {
    const observer = new ResizeObserver(([entry]) => setWidth(Math.floor(entry?.contentRect.width ?? 0)));
    if (host.current) observer.observe(host.current);
    return () => observer.disconnect();
  }, []);
  const picture = useMemo(
    () => drawing && width > 0 && pictureOf(drawing, { width, height: HEIGHT, dark, earlier }),
    [drawing, width, dark, earlier],
  );
  function open(mark: Mark) {
    status.launch(editor.showRowsBehind(table, mark).then(() => (status.go('Ask'), reveal('Answer'))));
  }
  return (
    <>
      {error && (
        <Notice tone="problem" detail={error}>
          This chart could not be drawn.
        </Notice>
      )}
      <div ref={host} className="picture">
        {picture && <Marks {...picture} onOpen={open} />}
      </div>
      {Boolean(drawing?.notes.length) && <p className="small muted chart-notes">{drawing!.notes.join(' ')}</p>}
    </>
  );
}
