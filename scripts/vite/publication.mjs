import { createHash } from 'node:crypto';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { z } from 'zod';

const PATH = z.string().refine((path) => !/^([a-z]+:|\/)|\.\./i.test(path), 'must be a path inside public/');

const MANIFEST = z.strictObject({
  name: z.string().optional(),
  files: z.array(PATH),
  report: PATH.optional(),
  settings: z
    .strictObject({
      privacy: z.enum(['samples', 'schema']),
      review: z.boolean(),
      verifiedOnly: z.boolean(),
      cap: z.number().nullable(),
    })
    .partial()
    .optional(),
  private: z.record(z.string(), z.array(z.string())).optional(),
});

/** @param {string} folder */
function read(folder) {
  const path = join(folder, 'quern.json');
  if (!existsSync(path)) return null;
  const { data, error } = MANIFEST.safeParse(JSON.parse(readFileSync(path, 'utf8')));
  if (error) throw new Error(`public/quern.json is not valid:\n${z.prettifyError(error)}`);
  /** @param {string} file */
  const hashed = (file) => {
    if (!existsSync(join(folder, file))) throw new Error(`public/quern.json lists ${file}, which is not in public/.`);
    return {
      path: file,
      hash: createHash('sha256')
        .update(readFileSync(join(folder, file)))
        .digest('hex')
        .slice(0, 16),
    };
  };
  return { ...data, files: data.files.map(hashed), report: data.report && hashed(data.report) };
}

/**
 * Checks public/quern.json and builds it in, with a hash of each file, so that changed data reaches everyone.
 * @returns {import('vite').Plugin}
 */
export const publication = () => ({
  name: 'quern-publication',
  config: ({ publicDir = 'public' }) => ({ define: { __PUBLICATION__: JSON.stringify(read(publicDir || 'public')) } }),
});
