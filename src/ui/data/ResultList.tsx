import { Ellipsis, Pin } from 'lucide-react';
import { useStore } from 'zustand';
import { titleOf } from '../../analysis/charts/choose-chart';
import { isResult, type Result, type Table } from '../../catalog/table';
import { OutOfDateBadge } from '../conversation/ResultLink';
import { Button } from '../kit/Button';
import { Menu } from '../kit/Menu';
import { useTables, useWorkspace } from '../kit/workspace-context';
import { openTable, tableActions } from './actions';
import { PagedList, Section } from './Section';

/** The pinned results, and then the latest version of each of the others, the newest first. */
function currentResults(all: Table[]): Result[] {
  const results = all
    .filter(isResult)
    .filter(({ origin }) => !origin.inReport)
    .reverse();
  const revised = new Set(results.flatMap(({ origin }) => (origin.author === 'builtin' && origin.editedFrom) || []));
  const repeats = Map.groupBy(results, ({ origin, name }) => (/^result_\d+$/.test(name) ? origin.sql : name));
  const latest = [...repeats.values()].flatMap((same) => same.slice(0, 1)).filter(({ id }) => !revised.has(id));
  return [...results.filter(({ pinned }) => pinned), ...latest.filter(({ pinned }) => !pinned)];
}

function ResultItem({ result }: { result: Result }) {
  const workspace = useWorkspace();
  const title = titleOf(workspace.tables.all, result);
  const shown = useStore(workspace.editor.state, (state) => state.shownId === result.id);
  return (
    <li className={`item result-item${shown ? ' shown' : ''}`}>
      <button className="item-name" title={title} aria-current={shown} onClick={() => openTable(workspace, result)}>
        <span className="two-lines" dir="auto">
          {result.pinned && <Pin className="pinned" role="img" aria-label="Pinned" />}
          {title}
          {result.origin.author === 'user' && result.origin.editedFrom && <span className="muted"> (edited)</span>}
        </span>
        <OutOfDateBadge table={result} />
      </button>
      <Menu items={tableActions(workspace, result)}>
        <Button icon={Ellipsis} label={`Actions for ${title}`} className="more" />
      </Menu>
    </li>
  );
}

/** While the user searches, earlier versions are found too. */
export function ResultList({ matches }: { matches?: (text?: string) => boolean }) {
  const all = useTables();
  const isFound = ({ name, origin, chart, columns }: Result) =>
    !origin.inReport &&
    [name, origin.question, origin.title, chart?.title, ...columns.map((one) => one.name)].some((text) =>
      matches?.(text),
    );
  const results = matches ? all.filter(isResult).filter(isFound).reverse() : currentResults(all);
  return (
    results.length > 0 && (
      <Section title="Results">
        <PagedList items={results} first={15}>
          {(result) => <ResultItem key={result.id} result={result} />}
        </PagedList>
      </Section>
    )
  );
}
