import { lazy } from 'react';
import type { Result } from '../../catalog/table';
import type { Finding, Note, VerifiedQuery } from '../../knowledge/knowledge';
import { openDialog } from '../kit/Dialog';

const ColumnDialog = lazy(() => import('./ColumnDialog'));
const TableDialog = lazy(() => import('./TableDialog'));
const NoteDialog = lazy(() => import('./NoteDialog'));
const VerifiedDialog = lazy(() => import('./VerifiedDialog'));
const VerifiedForm = lazy(() => import('./VerifiedForm'));
const FindingDialog = lazy(() => import('./FindingDialog'));

export const openColumn = (tableId: string, name: string) => openDialog(<ColumnDialog tableId={tableId} name={name} />);
export const openTableNotes = (id: string) => openDialog(<TableDialog id={id} />);
export const openNote = (note?: Note) => openDialog(<NoteDialog note={note} />);
export const openFinding = (draft: FindingDraft) => openDialog(<FindingDialog draft={draft} />);
export const editVerified = (query: VerifiedQuery) => openDialog(<VerifiedDialog query={query} />);
export const openVerifiedForm = (query: VerifiedQuery) => openDialog(<VerifiedForm query={query} />);

export function promote({ name, origin }: Result): void {
  const question = origin.question;
  editVerified({
    id: '',
    name: question?.slice(0, 60).replace(/\?$/, '') ?? name,
    description: '',
    questions: question ? [question] : [],
    sql: origin.sql,
    parameters: [],
  });
}

/** A finding to edit, or the makings of a new one. */
export type FindingDraft = Finding | { text: string; result: Result };
