import { afterAll, afterEach, beforeEach, expect } from 'vitest';
import { fakeAnthropic } from '../../e2e/support/fake-anthropic.ts';
import { testCatalog } from '../prepare/catalog.testing';
import { profileTables } from '../analysis/profile-tables';
import { connect } from '../models/model';
import { Finder } from '../search/finder';
import { newId } from '../storage/ids';
import { blankTurn } from './conversation';
import { answer } from './loop';

/** The real loop, SDK and engine, in one conversation with the strict fake. */
export async function testAssistant() {
  const parts = testCatalog();
  const claude = await fakeAnthropic();
  const finder = new Finder(parts.privacy);
  let conversation, turns;
  beforeEach(() => {
    [conversation, turns] = [{ id: 'c', title: '' }, []];
    Object.assign(claude, { script: [], requests: [], rejected: [], otherwise: undefined });
  });
  afterEach(() => expect(claude.rejected).toEqual([]));
  afterAll(claude.close);
  const meteredModel = async (connection) => ({
    client: await connect(connection),
    spending: () => ({ spent: 0, cap: null }),
    onUsage() {},
    onSent() {},
  });
  async function resume(turn, connection = {}) {
    await profileTables(parts.catalog);
    await answer({
      finder,
      model: await meteredModel({ ...claude.connection, ...connection }),
      sending: { consent: async () => true, progress() {} },
      conversation,
      turn,
      earlier: turns.filter((other) => other !== turn),
      changed() {},
    });
    return turn;
  }
  const ask = (question, connection?) => resume(turns[turns.push(blankTurn(newId(), 'c', question)) - 1], connection);
  return {
    ...parts,
    claude,
    finder,
    meteredModel,
    ask,
    resume,
    sent: () => claude.requests.map((request) => request.raw).join('\n'),
  };
}
