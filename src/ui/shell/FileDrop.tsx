import { FileUp } from 'lucide-react';
import { useEffect, useState } from 'react';
import { addFiles } from '../../workspace/files';
import { launch } from '../../workspace/status';

export const pickFiles = () => document.getElementById('file-input')!.click();

/** The page's one file input. Files can also be dropped anywhere. */
export function FileDrop() {
  const [depth, setDepth] = useState(0);
  useEffect(() => {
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
      launch(addFiles(files));
    });
    return () => controller.abort();
  }, []);
  return (
    <>
      <input
        id="file-input"
        type="file"
        multiple
        hidden
        aria-label="Add files"
        onChange={({ target }) => {
          launch(addFiles([...target.files!]));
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
