import { lazy } from 'react';
import { openDialog } from '../kit/Dialog';

const ModelDialog = lazy(() => import('./ModelDialog'));
const ConnectionDialog = lazy(() => import('./ConnectionDialog'));
const SettingsDialog = lazy(() => import('./SettingsDialog'));
const SentDialog = lazy(() => import('../conversation/SentDialog'));
const StorageDialog = lazy(() => import('./StorageDialog'));

export const openModelDialog = () => openDialog(<ModelDialog />);
export const openEmbeddings = () => openDialog(<ConnectionDialog role="embeddings" />);
export const openSettings = () => openDialog(<SettingsDialog />);
export const openSent = (turnId?: string) => openDialog(<SentDialog turnId={turnId} />);

export const openStorage = () => openDialog(<StorageDialog />);
