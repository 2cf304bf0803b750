import { Ellipsis, KeyRound, Link2, Lock, TriangleAlert } from 'lucide-react';
import { meaningInWords } from '../../analysis/meanings/meanings';
import { tableKeys } from '../../catalog/keys';
import type { Meaning } from '../../catalog/meaning';
import type { Profile } from '../../catalog/profile';
import { lacksData, type Table } from '../../catalog/table';
import { shortHeadings } from '../../text/headings';
import { Button } from '../kit/Button';
import { Menu } from '../kit/Menu';
import { useIsPrivate, useMeanings } from '../kit/workspace-context';
import { openColumn } from '../knowledge/dialogs';
import { openThemes } from '../reading/dialogs';
import { stepItems } from '../tidy/dialogs';

/** Beside a heading of more characters than this, only a letter of the column's meaning would show. */
const FILLS_ROW = 20;

/** A column's spread: its histogram, or its commonest values. */
export function Spark({ profile, className = 'spark' }: { profile?: Profile; className?: string }) {
  const counts = profile?.bins ?? profile?.common.map(([, count]) => count) ?? [];
  const most = Math.max(1, ...counts);
  return (
    <svg className={className} viewBox="0 0 12 10" preserveAspectRatio="none" aria-hidden>
      {counts.map((count, i) => {
        const height = count && Math.max(0.6, (10 * count) / most);
        return <rect key={i} x={i} width={0.78} y={10 - height} height={height} />;
      })}
    </svg>
  );
}

function ColumnItem({
  table,
  index,
  heading,
  meaning,
}: {
  table: Table;
  index: number;
  heading?: string;
  meaning: Meaning;
}) {
  const { name, type } = table.columns[index]!;
  const profile = table.profiles?.[index];
  const { primaryKey, foreignKeys } = tableKeys(table);
  const isPrivate = useIsPrivate(table, name);
  const content = (
    <>
      <span className="truncate" title={name}>
        {heading}
      </span>
      {primaryKey.includes(name) && <KeyRound role="img" aria-label="Primary key" />}
      {foreignKeys.some((key) => key.status !== 'rejected' && key.columns.includes(name)) && (
        <Link2 role="img" aria-label="Joins another table" />
      )}
      {isPrivate && <Lock role="img" aria-label="Private" />}
      {Boolean(profile?.notes.length) && (
        <TriangleAlert className="needs-look" role="img" aria-label="Has a quality note" />
      )}
      <span className="type truncate" title={type}>
        <span className={(heading ?? name).length > FILLS_ROW ? 'visually-hidden' : undefined}>
          {meaningInWords(meaning, { name, type })}
        </span>
      </span>
      {table.profiles && <Spark profile={profile} />}
    </>
  );
  return (
    <li className="column-row">
      <button className="column row" onClick={() => openColumn(table.id, name)}>
        {content}
      </button>
      {!lacksData(table) && (
        <Menu
          items={[
            ...(meaning.role === 'text' ? [{ label: 'Find themes', run: () => openThemes(table, name) }] : []),
            ...stepItems(table.id, { name, type }),
          ]}
        >
          <Button icon={Ellipsis} label={`Tidy ${name}`} className="more" />
        </Menu>
      )}
    </li>
  );
}

export function ColumnList({ table }: { table: Table }) {
  const meanings = useMeanings(table);
  const headings = shortHeadings(table.columns.map(({ name }) => name));
  return (
    <ul className="list columns">
      {table.columns.map((column, i) => (
        <ColumnItem key={column.name} table={table} index={i} heading={headings[i]} meaning={meanings[i]!} />
      ))}
    </ul>
  );
}
