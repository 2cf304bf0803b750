import { build } from 'vite';

const SOURCE = ['store', 'tab-lock', 'schema'].map((name) => `export * from '/src/storage/${name}.ts';`).join('\n');
let bundle;

async function bundled() {
  const entry = {
    name: 'entry',
    resolveId: (id) => (id === 'entry' ? id : null),
    load: (id) => (id === 'entry' ? SOURCE : null),
  };
  const rolldownOptions = {
    input: 'entry',
    preserveEntrySignatures: 'strict',
    output: { format: 'iife', name: 'storage' },
  };
  const { output } = await build({
    configFile: false,
    publicDir: false,
    logLevel: 'error',
    plugins: [entry],
    build: { write: false, rolldownOptions },
  });
  return output[0].code;
}

/** A blank page of the site with the storage code as `storage`, for testing it on the browser's own IndexedDB and locks. */
export async function storagePage(context, site) {
  const page = await context.newPage();
  await page.route(`${site}blank`, (route) =>
    route.fulfill({ contentType: 'text/html', body: '<title>Blank</title>' }),
  );
  await page.goto(`${site}blank`);
  await page.addScriptTag({ content: await (bundle ??= bundled()) });
  return page;
}
