import { copyFileSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { build } from 'vite';

const PAGE = `
  import * as duckdb from '@duckdb/duckdb-wasm';
  const db = new duckdb.AsyncDuckDB(new duckdb.VoidLogger(), new Worker('duckdb-browser-eh.worker.js'));
  const ready = db.instantiate(new URL('duckdb-eh.wasm', location.href).href).then(() => db.connect());
  const timed = async (work) => {
    const connection = await ready;
    const start = performance.now();
    await work(connection);
    return performance.now() - start;
  };
  window.bare = {
    load: () => timed(async (connection) => {
      await db.registerFileHandle('in.csv', document.querySelector('input').files[0], duckdb.DuckDBDataProtocol.BROWSER_FILEREADER, true);
      await connection.query("CREATE TABLE sales AS FROM read_csv('in.csv')");
    }),
    run: (sql) => timed(async (connection) => {
      document.querySelector('pre').textContent = (await connection.query(sql)).slice(0, 100).toArray().join('\\n');
      await new Promise(requestAnimationFrame);
    }),
  };`;

/**
 * Builds a page with one script, in a folder that is deleted when the process ends.
 * @param {string} script
 */
export async function buildPage(script) {
  const folder = mkdtempSync(join(tmpdir(), 'quern-bare-'));
  process.on('exit', () => rmSync(folder, { recursive: true }));
  /** @type {import('vite').Plugin} */
  const page = {
    name: 'page',
    resolveId: (id) => (id === 'bare' ? id : null),
    load: (id) => (id === 'bare' ? script : null),
  };
  await build({
    configFile: false,
    publicDir: false,
    logLevel: 'error',
    plugins: [page],
    build: {
      outDir: folder,
      emptyOutDir: false,
      rolldownOptions: { input: 'bare', output: { entryFileNames: 'bare.js' } },
    },
  });
  writeFileSync(
    join(folder, 'index.html'),
    '<input type="file"><pre></pre><script type="module" src="bare.js"></script>',
  );
  return folder;
}

/** Builds the yardstick: a page with stock single-threaded DuckDB-WASM and nothing else. Returns its folder. */
export async function buildBarePage() {
  const folder = await buildPage(PAGE);
  for (const name of ['duckdb-eh.wasm', 'duckdb-browser-eh.worker.js'])
    copyFileSync(createRequire(import.meta.url).resolve(`@duckdb/duckdb-wasm/dist/${name}`), join(folder, name));
  return folder;
}
