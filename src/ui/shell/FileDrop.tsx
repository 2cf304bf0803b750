import { FileUp } from 'lucide-react';
import { useEffect, useState } from 'react';
import { useStore } from 'zustand';
import { isOwnFile, type Handle } from '../../workspace/data/disk';
import { isCells } from '../../workspace/data/imports';
import type { Page } from '../../workspace/page/page';
import { openLinkedAddress } from '../data/dialogs';
import { usePage } from './page-context';
import { chooseFiles, chooseHandles, dropped } from './pickers';

declare global {
  interface Window {
    launchQueue?: { setConsumer(take: (launch: { files: readonly Handle[] }) => void): void };
  }
}

export const pickPlainly = () => document.getElementById('file-input')?.click();

const isWorkspace = (files: { name: string }[]) => files.length === 1 && /\.quern$/i.test(files[0]?.name ?? '');

/** An exported workspace opens as one; anything else is data. */
async function accept(page: Page, given: { files: File[] } | { handles: Handle[] }): Promise<unknown> {
  const { imports, origins, status } = page.workspace;
  if (status.state.getState().place === 'Help') status.go('Ask');
  if ('files' in given)
    return given.files[0] && isWorkspace(given.files)
      ? page.importWorkspace(given.files[0])
      : imports.addFiles(given.files);
  const [first] = given.handles;
  if (first?.kind === 'file' && isWorkspace(given.handles)) return page.importWorkspace(await first.getFile());
  return first && origins.addHandles(given.handles);
}

/** Ways to choose files or a folder, by handles where the browser has them. */
export function usePickers() {
  const page = usePage();
  const { launch } = page.workspace.status;
  async function pick(picker: Parameters<typeof chooseHandles>[0], otherwise: () => void) {
    const handles = await chooseHandles(picker);
    await (handles ? accept(page, { handles }) : otherwise());
  }
  const isOwn = ({ webkitRelativePath }: File) => webkitRelativePath.split('/').slice(1).every(isOwnFile);
  const plainFolder = () =>
    chooseFiles({ webkitdirectory: true }, (files) => launch(accept(page, { files: files.filter(isOwn) })));
  return {
    pickFiles: () => launch(pick(() => window.showOpenFilePicker?.({ multiple: true }), pickPlainly)),
    pickFolder: () => launch(pick(() => window.showDirectoryPicker?.(), plainFolder)),
  };
}

/** The input for data files. Files can also be dropped, and cells pasted, anywhere. */
export function FileDrop() {
  const page = usePage();
  const [depth, setDepth] = useState(0);
  const linked = useStore(page.state, (state) => state.linkedAddress);
  useEffect(() => {
    if (!linked) return;
    page.state.setState({ linkedAddress: undefined });
    openLinkedAddress(linked);
  }, [page, linked]);
  // An installed Quern is handed the files that are opened with it.
  useEffect(
    () =>
      window.launchQueue?.setConsumer(({ files }) =>
        page.workspace.status.launch(accept(page, { handles: [...files] })),
      ),
    [page],
  );
  useEffect(() => {
    const { imports, status } = page.workspace;
    const controller = new AbortController();
    const on = (type: 'dragenter' | 'dragleave' | 'dragover' | 'drop', handle?: (data: DataTransfer) => void) => {
      const listener = (event: DragEvent) => {
        if (!event.dataTransfer?.types.includes('Files')) return;
        event.preventDefault();
        event.stopPropagation();
        handle?.(event.dataTransfer);
      };
      addEventListener(type, listener, { signal: controller.signal, capture: true });
    };
    on('dragover');
    on('dragenter', () => setDepth((n) => n + 1));
    on('dragleave', () => setDepth((n) => Math.max(0, n - 1)));
    on('drop', (data) => {
      setDepth(0);
      status.launch(dropped(data).then((given) => accept(page, given)));
    });
    const paste = (event: ClipboardEvent) => {
      const target = event.target as Element;
      const [text, files] = [event.clipboardData?.getData('text/plain') ?? '', [...(event.clipboardData?.files ?? [])]];
      // Cells pasted as a question would be sent to the model whole.
      const takesText = target.closest('input, textarea, dialog, .editor') && !target.closest('.composer');
      if (takesText || !(text ? isCells(text) : files.length)) return;
      event.preventDefault();
      status.launch(text ? imports.addCells(text) : imports.addFiles(files));
    };
    document.addEventListener('paste', paste, { signal: controller.signal });
    return () => controller.abort();
  }, [page]);
  return (
    <>
      <input
        id="file-input"
        type="file"
        multiple
        hidden
        aria-label="Add files"
        onChange={({ target }) => {
          page.workspace.status.launch(accept(page, { files: [...(target.files ?? [])] }));
          target.value = '';
        }}
      />
      {depth > 0 && (
        <div className="drop-overlay">
          <FileUp aria-hidden /> Drop to add
        </div>
      )}
    </>
  );
}
