import type { IFilterOptionDef, IGetRowsParams } from 'ag-grid-community';
import { kindOf, type Column } from '../../sql/types';
import type { FilterOperator, SortAndFilter } from '../../sql/sort-and-filter';

/** The engine does the comparing, on the exact text that was typed; the grid's own number filter would round it. */
const option = (displayKey: FilterOperator, displayName: string): IFilterOptionDef => ({
  displayKey,
  displayName,
  predicate: () => true,
  numberOfInputs: 1,
});

export function filterOptions({ type }: Column): (IFilterOptionDef | FilterOperator)[] {
  const kind = kindOf(type);
  if (kind !== 'number' && kind !== 'date')
    return ['contains', 'notContains', 'equals', 'notEqual', 'startsWith', 'endsWith', 'blank', 'notBlank'];
  const [more, least, less, most] =
    kind === 'date'
      ? ['After', 'On or after', 'Before', 'On or before']
      : ['Greater than', 'At least', 'Less than', 'At most'];
  return [
    'equals',
    'notEqual',
    option('greaterThan', more),
    option('greaterThanOrEqual', least),
    option('lessThan', less),
    option('lessThanOrEqual', most),
    'blank',
    'notBlank',
  ];
}

interface FilterModel {
  type: FilterOperator;
  filter?: string;
  operator?: 'AND' | 'OR';
  conditions?: FilterModel[];
}

/** The grid's sort and filter, whose column ids are positions. */
export const sortAndFilterOf = ({ sortModel, filterModel }: IGetRowsParams, columns: Column[]): SortAndFilter => ({
  sort: sortModel.map(({ colId, sort }) => ({ column: columns[Number(colId)]!, descending: sort === 'desc' })),
  filters: Object.entries(filterModel as Record<string, FilterModel>).map(([id, model]) => ({
    column: columns[Number(id)]!,
    any: model.operator === 'OR',
    conditions: (model.conditions ?? [model]).map(({ type, filter }) => ({ operator: type, value: filter ?? '' })),
  })),
});
