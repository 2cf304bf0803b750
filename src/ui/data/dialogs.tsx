import { lazy } from 'react';
import type { DataTable } from '../../catalog/table';
import { openDialog } from '../kit/Dialog';

const ImportReportDialog = lazy(() => import('./ImportReportDialog'));
const StackDialog = lazy(() => import('./StackDialog'));
const PasteDialog = lazy(() => import('./PasteDialog'));

export const openImportReport = (id: string) => openDialog(<ImportReportDialog firstId={id} />);
export const openStack = (tables: DataTable[]) => openDialog(<StackDialog tables={tables} />);
export const openPaste = () => openDialog(<PasteDialog />);
