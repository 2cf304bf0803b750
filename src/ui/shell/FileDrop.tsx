import { FileUp } from 'lucide-react';
import { useEffect, useState } from 'react';
import { isCells } from '../../workspace/data/imports';
import type { Page } from '../../workspace/page/page';
import { usePage } from './page-context';

export const pickFiles = () => document.getElementById('file-input')!.click();

/** An exported workspace opens as one; anything else is data. */
function accept(page: Page, files: File[]): void {
  const { imports, status } = page.workspace;
  const isWorkspace = files.length === 1 && /\.quern$/i.test(files[0]!.name);
  status.launch(isWorkspace ? page.importWorkspace(files[0]!) : imports.addFiles(files));
}

/** The input for data files. Files can also be dropped, and cells pasted, anywhere. */
export function FileDrop() {
  const page = usePage();
  const [depth, setDepth] = useState(0);
  useEffect(() => {
    const { imports, status } = page.workspace;
    const controller = new AbortController();
    const on = (type: 'dragenter' | 'dragleave' | 'dragover' | 'drop', handle?: (files: File[]) => void) => {
      const listener = (event: DragEvent) => {
        if (!event.dataTransfer?.types.includes('Files')) return;
        event.preventDefault();
        event.stopPropagation();
        handle?.([...event.dataTransfer.files]);
      };
      addEventListener(type, listener, { signal: controller.signal, capture: true });
    };
    on('dragover');
    on('dragenter', () => setDepth((n) => n + 1));
    on('dragleave', () => setDepth((n) => Math.max(0, n - 1)));
    on('drop', (files) => {
      setDepth(0);
      accept(page, files);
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
          accept(page, [...target.files!]);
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
