import { MODEL_CACHE } from '../../scripts/download.mjs';
import { downloadEncoder, ENCODER } from '../../scripts/encoder-release.mjs';
import { serve } from '../../scripts/serve.mjs';

const missing = await downloadEncoder().then(
  () => undefined,
  (error) => `The encoder's weights could not be had: ${error.message}`,
);
if (missing && process.env.QUERN_NEEDS_ENCODER) throw new Error(missing);

export const encoderWeights = {
  /** Why the tests that need the real weights are skipped, if they are. */
  missing,
  /** Serves them on loopback. */
  async serve() {
    const server = await serve(MODEL_CACHE);
    return { folder: `${server.url}${ENCODER.name}/`, close: () => server.close() };
  },
};
