import { lazy } from 'react';
import type { ImportedTable } from '../../catalog/table';
import { openDialog } from '../kit/Dialog';

const ImportReportDialog = lazy(() => import('./ImportReportDialog'));
const SourcesDialog = lazy(() => import('./SourcesDialog'));
const AddressDialog = lazy(() => import('./AddressDialog'));
const PasteDialog = lazy(() => import('./PasteDialog'));

/** `at` is the place of one of the table's sources. */
export const openImportReport = (id: string, at?: number) =>
  openDialog(<ImportReportDialog firstId={id} firstAt={at} />);
export const openSources = (id: string) => openDialog(<SourcesDialog id={id} />);
export const openAddress = (table?: ImportedTable) => openDialog(<AddressDialog table={table} />);
export const openLinkedAddress = (linked: string) => openDialog(<AddressDialog linked={linked} />);
export const openPaste = () => openDialog(<PasteDialog />);
