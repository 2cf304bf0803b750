import fc from 'fast-check';
import { expect, test } from 'vitest';
import { piecesOf } from './pieces';

test('pieces end between rows, and together are the file', async () => {
  const field = fc
    .string({ unit: fc.constantFrom('a', '"', '\n', ',', 'é') })
    .map((text) => `"${text.replaceAll('"', '""')}"`);
  const rows = fc.array(
    field.map((text) => `1,${text}\n`),
    { minLength: 1, maxLength: 30 },
  );
  const property = fc.asyncProperty(rows, fc.integer({ min: 1, max: 60 }), async (lines, size) => {
    const ends = lines.map((_, i) => lines.slice(0, i + 1).join(''));
    let text = '';
    for await (const piece of piecesOf(new Blob(lines), size)) {
      expect(piece.size).toBeLessThanOrEqual(size + 40);
      expect(ends).toContain((text += await piece.text()));
    }
    expect(text).toBe(ends.at(-1));
  });
  await fc.assert(property, { seed: 7, numRuns: 100 });
});
