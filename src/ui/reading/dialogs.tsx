import { lazy } from 'react';
import type { Table } from '../../catalog/table';
import { openDialog } from '../kit/Dialog';

const ShapeDialog = lazy(() => import('./ShapeDialog'));
const ThemesDialog = lazy(() => import('./ThemesDialog'));

export const openShape = (tableId: string) => openDialog(<ShapeDialog tableId={tableId} />);
export const openThemes = (table: Table, column: string) => openDialog(<ThemesDialog table={table} column={column} />);
