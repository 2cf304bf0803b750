// Puts the sentence encoder in public/models/, or in another folder's, so that a site serves its own copy.
import { resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { addEncoder, ENCODER } from './encoder-release.mjs';

const site = process.argv[2] ?? fileURLToPath(new URL('../public', import.meta.url));
try {
  console.error(`${ENCODER.name} is in ${await addEncoder(resolve(process.env.INIT_CWD ?? '.', site))}.`);
} catch (error) {
  console.error(error instanceof Error ? error.message : error);
  process.exit(1);
}
