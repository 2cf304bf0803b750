import { existsSync, readFileSync } from 'node:fs';
import { basename, dirname, resolve } from 'node:path';

/** Types count as much as values. A module that is loaded on first use does not. */
const STATIC_IMPORT = /^(?:import|export) [^;]*? from '(\.[^']*)';/gm;

/**
 * @param {string} from
 * @param {string} name
 */
const fileNamed = (from, name) => ['.ts', '.tsx'].map((end) => resolve(dirname(from), name + end)).find(existsSync);

/** @type {Map<string, string[]>} */
const known = new Map();

/**
 * @param {string} file
 * @param {string} text
 */
const importsIn = (file, text) => [...text.matchAll(STATIC_IMPORT)].flatMap(([, name]) => fileNamed(file, name) ?? []);

/**
 * The chain of imports from one file to another, if there is one.
 * @param {string} file
 * @param {string} goal
 * @param {Set<string>} seen
 * @returns {string[] | undefined}
 */
function chain(file, goal, seen) {
  if (file === goal) return [file];
  if (seen.has(file)) return undefined;
  seen.add(file);
  if (!known.has(file)) known.set(file, importsIn(file, readFileSync(file, 'utf8')));
  for (const next of known.get(file) ?? []) {
    const rest = chain(next, goal, seen);
    if (rest) return [file, ...rest];
  }
  return undefined;
}

/**
 * A lint rule. That of eslint-plugin-import passes over imports of types.
 * @type {import('eslint').Rule.RuleModule}
 */
export const noImportCycles = {
  create: ({ filename, sourceCode, report }) => ({
    Program(node) {
      const imports = importsIn(filename, sourceCode.text);
      known.set(filename, imports);
      const seen = new Set();
      const cycle = imports.map((file) => chain(file, filename, seen)).find(Boolean);
      if (cycle)
        report({ node, message: `Its imports lead back to it: ${cycle.map((file) => basename(file)).join(' → ')}.` });
    },
  }),
};
