import {
  BadgeCheck,
  Bookmark,
  Download,
  FilePlus,
  Pencil,
  Plus,
  StickyNote,
  Trash2,
  TriangleAlert,
} from 'lucide-react';
import { useStore } from 'zustand';
import { subjectOf } from '../../formats/notes/note';
import { Item, PagedList, Section } from '../data/Section';
import { Button } from '../kit/Button';
import { confirm } from '../kit/prompts';
import { useLaunch, useWorkspace } from '../kit/workspace-context';
import { editVerified, openFinding, openNote, openVerifiedForm } from './dialogs';

const deletion = (label: string, what: string, remove: () => void) => ({
  label,
  icon: Trash2,
  danger: true,
  run: () => confirm(`Delete ${what}?`, 'This cannot be undone.', 'Delete', remove),
});

/** The sidebar's verified queries, findings and notes. A newcomer has none, and sees none of these headings. */
export function KnowledgeLists({ matches }: { matches(text?: string): boolean }) {
  const { verified, notes, reports } = useWorkspace();
  const launch = useLaunch();
  const queries = useStore(verified.state).all.filter((query) => matches(query.name) || matches(query.description));
  const allNotes = useStore(notes.state).all;
  const shownNotes = allNotes.filter((note) => matches(subjectOf(note)) || matches(note.text));
  const findings = useStore(notes.findings)
    .all.filter((finding) => matches(finding.text))
    .reverse();
  const broken = useStore(verified.breakages);
  return (
    <>
      {queries.length > 0 && (
        <Section
          title="Verified"
          action={
            <Button icon={Download} label="Export verified queries" onClick={() => launch(verified.download())} />
          }
        >
          <PagedList items={queries} first={12}>
            {(query) => (
              <Item
                key={query.id}
                icon={broken[query.id] ? TriangleAlert : BadgeCheck}
                name={query.name}
                open={() => openVerifiedForm(query)}
                detail={
                  broken[query.id] ? <span className="broken">No longer fits the tables</span> : query.description
                }
                actions={[
                  { label: 'Edit', icon: Pencil, run: () => editVerified(query) },
                  deletion('Delete', query.name, () => verified.remove(query)),
                ]}
              />
            )}
          </PagedList>
        </Section>
      )}
      {findings.length > 0 && (
        <Section title="Findings">
          <PagedList items={findings} first={6}>
            {(finding) => (
              <Item
                key={finding.id}
                icon={Bookmark}
                name={finding.text}
                detail={finding.date}
                open={() => openFinding(finding)}
                actions={[
                  { label: 'Add to report', icon: FilePlus, run: () => launch(reports.addFinding(finding)) },
                  deletion('Delete', 'this finding', () => notes.removeFinding(finding)),
                ]}
              />
            )}
          </PagedList>
        </Section>
      )}
      {shownNotes.length > 0 && (
        <Section title="Notes" action={<Button icon={Plus} label="Add a note" onClick={() => openNote()} />}>
          <PagedList items={shownNotes} first={8}>
            {(note) => (
              <Item
                key={note.id}
                icon={StickyNote}
                name={subjectOf(note) || 'Rule'}
                detail={note.kind === 'alias' ? `Also: ${note.text}` : note.text}
                open={() => openNote(note)}
                actions={[
                  deletion('Delete', 'this note', () => notes.remove(note)),
                  note.from !== undefined &&
                    deletion(`Delete all from ${note.from}`, `the notes from ${note.from}`, () =>
                      notes.remove(...allNotes.filter(({ from }) => from === note.from)),
                    ),
                ]}
              />
            )}
          </PagedList>
        </Section>
      )}
    </>
  );
}
