import { Check, ChevronDown, Eye, FileCode, FileText, PanelRightOpen, Pencil, SquarePen, Trash2 } from 'lucide-react';
import { useStore } from 'zustand';
import { Button } from '../kit/Button';
import { Menu } from '../kit/Menu';
import { askName, confirm } from '../kit/prompts';
import { useAnswering, useLaunch, useWorkspace } from '../kit/workspace-context';
import { openSent } from '../settings/dialogs';
import { foldSql, layout } from '../shell/layout';
import { EarlierQuestions } from './EarlierQuestions';

/** The conversation's questions and what can be done with it, and the way back to folded SQL. */
export function ConversationBar({ inView }: { inView?: string }) {
  const launch = useLaunch();
  const workspace = useWorkspace();
  const { conversations, answers } = workspace;
  const isFolded = useStore(layout, ({ sqlFolded, phone }) => sqlFolded && !phone);
  const saved = useStore(conversations.state, (state) => state.saved);
  const current = useStore(conversations.state, (state) => state.current);
  const busy = useAnswering();
  const items = [
    {
      label: 'Start a new conversation',
      icon: SquarePen,
      disabled: !current.title,
      run: () => launch(answers.switchTo()),
    },
    ...saved.toReversed().map(({ id, title }) => ({
      label: title || 'New conversation',
      icon: id === current.id ? Check : undefined,
      run: () => launch(answers.switchTo(id)),
    })),
    saved.length > 0 && ('line' as const),
    {
      label: 'Export as a page (HTML)',
      icon: FileText,
      run: () => launch(workspace.exports.downloadPage()),
    },
    { label: 'Export as a script (SQL)', icon: FileCode, run: () => launch(workspace.exports.downloadScript()) },
    { label: 'What was sent', icon: Eye, run: () => openSent() },
    {
      label: 'Rename conversation',
      icon: Pencil,
      disabled: !current.title,
      run: () =>
        askName({
          title: 'Rename conversation',
          initial: current.title,
          save: (title) => conversations.save({ ...current, title }),
        }),
    },
    {
      label: 'Delete conversation',
      icon: Trash2,
      danger: true,
      disabled: !current.title,
      run: () =>
        confirm('Delete this conversation?', 'Its questions and answers go. Its results stay.', 'Delete', () =>
          conversations.remove(current.id).then(() => answers.switchTo()),
        ),
    },
  ];
  if (!saved.length && !isFolded) return null;
  return (
    <div className="bar conversation-bar">
      <EarlierQuestions inView={inView} />
      <span className="grow" />
      {saved.length > 0 && (
        <Menu items={items}>
          <Button look="quiet" disabled={busy}>
            Conversation <ChevronDown aria-hidden />
          </Button>
        </Menu>
      )}
      {isFolded && (
        <Button look="quiet" icon={PanelRightOpen} onClick={() => foldSql(false)}>
          Show the SQL
        </Button>
      )}
    </div>
  );
}
