import { lazy } from 'react';
import { openDialog } from '../kit/Dialog';

const ModelDialog = lazy(() => import('./ModelDialog'));
const SettingsDialog = lazy(() => import('./SettingsDialog'));
const SentDialog = lazy(() => import('../conversation/SentDialog'));

export const openModelDialog = () => openDialog(<ModelDialog />);
export const openSettings = () => openDialog(<SettingsDialog />);
export const openSent = (turnId?: string) => openDialog(<SentDialog turnId={turnId} />);
