import fc from 'fast-check';
import { expect, test } from 'vitest';
import { randomTable, readingsOn } from './random-readings.testing';
import { sameReading } from './reading';
import { say } from './say';
import { workspaceWith, WORKSPACES } from './tables.testing';
import { understand } from './understand';

const RUNS = Number(process.env.RUNS ?? 40);

const files = [
  ...fc.sample(randomTable, { seed: 20, numRuns: Number(process.env.TABLES ?? 6) }),
  WORKSPACES.orders,
  WORKSPACES.employees,
  WORKSPACES.library,
];
const workspace = await workspaceWith({});

test.each(files.map((one) => [Object.values(one)[0].split('\n')[0], one]))(
  'every reading is read back from its question: %s',
  async (_, one) => {
    await workspace.quern.reset();
    await workspace.add(one);
    const lexicon = await workspace.lexicon();
    fc.assert(
      fc.property(readingsOn(lexicon.tables.at(-1), lexicon), (reading) => {
        const question = say(reading, lexicon);
        const { sure } = understand(question, lexicon);
        expect(sure !== undefined && sameReading(sure.reading, reading), question).toBe(true);
      }),
      { seed: 20, numRuns: RUNS },
    );
  },
  900_000,
);
