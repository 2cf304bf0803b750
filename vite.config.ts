import react from '@vitejs/plugin-react';
import { defineConfig } from 'vitest/config';
import { engineModule } from './scripts/vite/engine-module.mjs';
import { licences, notePackages } from './scripts/vite/licences.mjs';
import { offline } from './scripts/vite/offline.mjs';
import { policy } from './scripts/vite/policy.mjs';
import { publication } from './scripts/vite/publication.mjs';

export default defineConfig({
  // Relative addresses let one build run under any sub-path.
  base: './',
  plugins: [react(), engineModule(), publication(), policy(), notePackages(), licences(), offline()],
  worker: { format: 'es', plugins: () => [notePackages()] },
  build: {
    target: 'es2023',
    chunkSizeWarningLimit: 4000,
    reportCompressedSize: false,
    assetsInlineLimit: 0,
    rolldownOptions: { checks: { bundlerTimings: false } },
  },
  test: {
    reporters: 'dot',
    setupFiles: 'e2e/support/node20.ts',
    include: ['src/**/*.test.ts'],
    testTimeout: 60_000,
    hookTimeout: 60_000,
    maxWorkers: 2,
    // Loading the app's code and compiling DuckDB for each file would take a third of the time.
    isolate: false,
    // Optimising DuckDB's code takes longer than the tests run.
    execArgv: ['--wasm-tiering-budget=2000000000'],
  },
});
