import { ListFilter, X } from 'lucide-react';
import { useState } from 'react';
import { filterInWords, queryItems, type Report, type ReportFilter } from '../../reports/report';
import { kindOf } from '../../sql/types';
import { inWords } from '../../text/wording';
import { Button } from '../kit/Button';
import { Field } from '../kit/Field';
import { Menu } from '../kit/Menu';
import { Popover, SmallForm } from '../kit/Popover';
import { useDataTables, useLaunch, useWorkspace } from '../kit/workspace-context';
import { ValueTicks } from '../tidy/controls';

const MOST_CATEGORIES = 500;

function FilterForm({ given, onSave }: { given: ReportFilter; onSave(filter: ReportFilter): void }) {
  const [filter, setFilter] = useState(given);
  const table = useDataTables().find(({ id }) => id === filter.tableId);
  const day = (label: string, end: 'from' | 'to') =>
    filter.kind === 'period' && (
      <Field label={label}>
        <input
          type="date"
          value={filter[end] ?? ''}
          onChange={(event) => setFilter({ ...filter, [end]: event.target.value || undefined })}
        />
      </Field>
    );
  return (
    <SmallForm onSubmit={() => onSave(filter)}>
      {day('From', 'from')}
      {day('To', 'to')}
      {filter.kind === 'category' && table && (
        <ValueTicks
          table={table}
          column={filter.column}
          chosen={filter.values}
          onChange={(values) => setFilter({ ...filter, values })}
        />
      )}
      <Button type="submit" look="primary">
        Apply
      </Button>
    </SmallForm>
  );
}

/** The filters across a report, and the columns of its tables that could be one. */
export function ReportFilters({ report }: { report: Report }) {
  const { reports, tables } = useWorkspace();
  const launch = useLaunch();
  const all = useDataTables();
  const read = all.filter((table) =>
    queryItems(report).some(({ inputs }) => inputs.some(({ id, name }) => id === table.id || name === table.name)),
  );
  const set = (filters: ReportFilter[]) => launch(reports.setFilters(report, filters));
  const offered = read.flatMap((table) =>
    table.columns.flatMap((column, i) => {
      const where = { tableId: table.id, column: column.name };
      const isCategory =
        /category|flag|name/.test(tables.meaningOf(table, column).role) &&
        (table.profiles?.[i]?.distinct ?? 0) <= MOST_CATEGORIES;
      const filter: ReportFilter | false =
        kindOf(column.type) === 'date'
          ? { ...where, kind: 'period' }
          : isCategory && { ...where, kind: 'category', values: [] };
      const isNew = !report.filters.some((other) => other.tableId === table.id && other.column === column.name);
      return filter && isNew
        ? {
            label: inWords(column.name) + (read.length > 1 ? ` (${table.name})` : ''),
            run: () => set([...report.filters, filter]),
          }
        : [];
    }),
  );
  return (
    <div className="row wrap report-filters" role="group" aria-label="Filters">
      {report.filters.map((filter, i) => (
        <span key={`${filter.tableId} ${filter.column}`} className="row">
          <Popover
            label={`Filter on ${filter.column}`}
            trigger={<button className="chip">{filterInWords(filter)}</button>}
          >
            {(close) => <FilterForm given={filter} onSave={(next) => (close(), set(report.filters.with(i, next)))} />}
          </Popover>
          <Button
            icon={X}
            label={`Remove the filter on ${filter.column}`}
            onClick={() => set(report.filters.toSpliced(i, 1))}
          />
        </span>
      ))}
      {offered.length > 0 && (
        <Menu items={offered.slice(0, 30)}>
          <Button look="quiet" icon={ListFilter}>
            Add a filter
          </Button>
        </Menu>
      )}
    </div>
  );
}
