import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { encoderWeights } from '../../../e2e/support/encoder-weights.ts';
import { serve } from '../../../scripts/serve.mjs';
import { encoderFiles } from './encoder-files';
import release from './release.json';

async function tamperedFolder() {
  const folder = mkdtempSync(join(tmpdir(), 'quern-'));
  writeFileSync(join(folder, release.files.settings.path), '{}');
  const server = await serve(folder);
  onTestFinished(() => (server.close(), rmSync(folder, { recursive: true })));
  return server.url;
}

test('a file with the wrong hash is refused', async () => {
  await expect(encoderFiles([await tamperedFolder()], () => {})).rejects.toThrow(
    /tokenizer_config.json from .* has the wrong hash/,
  );
});

test.skipIf(encoderWeights.missing)(
  encoderWeights.missing ?? 'the next folder makes up for a bad or a missing file',
  async () => {
    const good = await encoderWeights.serve();
    onTestFinished(good.close);
    const files = await encoderFiles([await tamperedFolder(), good.folder], () => {});
    expect(files.settings.length).toBe(release.files.settings.bytes);
    expect(files.weights.length).toBe(release.files.weights.bytes);
  },
);
