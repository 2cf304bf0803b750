#!/usr/bin/env node
// Draws every shape in gallery/shapes.mjs in the built app: light, dark and at a phone's width.
import { mkdirSync, writeFileSync } from 'node:fs';
import { addFiles, call, startApp } from './browser.mjs';
import { galleryFiles, SHAPES } from './gallery/shapes.mjs';

const FOLDER = 'gallery';
/** @type {[name: string, colorScheme: 'light' | 'dark', width: number][]} */
const LOOKS = [
  ['light', 'light', 1440],
  ['dark', 'dark', 1440],
  ['phone', 'light', 375],
];

mkdirSync(FOLDER, { recursive: true });
const paths = Object.entries(galleryFiles()).map(
  ([name, text]) => (writeFileSync(`${FOLDER}/${name}`, text), `${FOLDER}/${name}`),
);
const app = await startApp();
await app.withPage(async (page) => {
  await addFiles(page, paths);
  for (const [look, colorScheme, width] of LOOKS) {
    await page.emulateMedia({ colorScheme });
    await page.setViewportSize({ width, height: width < 400 ? 860 : 760 });
    for (const [i, [, sql, , chosen]] of SHAPES.entries()) {
      const { error, name } = await call(page, 'run', sql);
      if (error) throw new Error(error);
      await page.locator(`[data-shows="${name}"]`).waitFor();
      await page.getByRole('button', { name: 'More actions' }).click();
      await page.getByRole('menuitem', { name: /chart$/ }).click();
      await page.locator('.chart-view .marks').waitFor();
      if (chosen) await page.getByLabel('Kind of chart').selectOption(chosen);
      if (chosen)
        await page.locator(`.chart-view .marks :is([aria-label^="${chosen} "], .headlines, .pivot)`).waitFor();
      await page.locator('.chart-view').screenshot({ path: `${FOLDER}/${i + 1}-${look}.png` });
    }
  }
});
await app.close();
const rows = SHAPES.map(
  ([name], i) => `<h2>${name}</h2>${LOOKS.map(([look]) => `<img src="${i + 1}-${look}.png" alt="${look}">`).join(' ')}`,
);
writeFileSync(
  `${FOLDER}/index.html`,
  `<!doctype html><meta charset="utf-8"><title>Charts</title><body style="font-family: sans-serif">${rows.join('\n')}`,
);
console.log(`${SHAPES.length} shapes are in ${FOLDER}/index.html`);
