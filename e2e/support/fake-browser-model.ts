/**
 * Installs a strict stand-in for the Prompt API, which plays `replies`. It uses nothing from outside itself, so that it
 * can be put in a page.
 */
export function installBrowserModel(replies) {
  const fake = { state: 'downloadable', prompts: [], live: 0, finishDownload: undefined };
  const fail = (name, message) => Promise.reject(new DOMException(message, name));
  globalThis.fakeModel = fake;
  globalThis.LanguageModel = {
    availability: async () => fake.state,
    async create({ initialPrompts = [], monitor, tools }) {
      if (tools || initialPrompts.some(({ role }, i) => role === 'system' && i > 0))
        throw new TypeError('Invalid options');
      if (fake.state !== 'available') {
        if (globalThis.navigator?.userActivation?.isActive === false)
          return fail('NotAllowedError', 'Requires a user gesture');
        const download = new EventTarget();
        monitor?.(download);
        download.dispatchEvent(Object.assign(new Event('downloadprogress'), { loaded: 0.4 }));
        await new Promise((resolve) => (fake.finishDownload = resolve));
        fake.state = 'available';
      }
      fake.live++;
      return Object.assign(new EventTarget(), {
        contextWindow: 9216,
        destroy: () => fake.live--,
        async prompt(input, { responseConstraint: schema }) {
          const text = JSON.stringify([initialPrompts, input]);
          if (text.length / 4 > 9216) return fail('QuotaExceededError', 'The input is too large.');
          if (/(?!\p{sc=Latin})\p{L}/u.test(JSON.stringify(input)))
            return fail('NotSupportedError', 'The model attempted to output text in an untested language.');
          const reply = replies.shift();
          if (Object.keys(reply).join() !== schema.required.join())
            return fail('SyntaxError', 'The schema does not allow that reply.');
          fake.prompts.push(text);
          return JSON.stringify(reply);
        },
      });
    },
  };
  return fake;
}
