/** Runs in Quern's page before it loads, and times things by the page's own clock. */
export function instrument() {
  /** @type {PerformanceEntry[]} */
  const tasks = [];
  new PerformanceObserver((list) => tasks.push(...list.getEntries())).observe({ type: 'longtask' });
  /**
   * @param {string} selector
   * @returns {Promise<number>}
   */
  const painted = (selector, test = () => true) =>
    new Promise((resolve) => {
      const look = () => {
        if (!document.querySelector(selector) || !test()) return;
        observer.disconnect();
        requestAnimationFrame(() => resolve(performance.now()));
      };
      const observer = new MutationObserver(look);
      observer.observe(document, { subtree: true, childList: true, characterData: true });
      look();
    });
  const firstCell =
    '.early-rows, .grid .ag-row[row-index="0"] .ag-cell-value *, .grid .ag-row[row-index="0"] .ag-cell-value:not(:empty)';
  /** @param {number} start */
  const longestSince = async (start) => {
    await new Promise((resume) => setTimeout(resume, 100));
    return Math.max(0, ...tasks.filter((task) => task.startTime + task.duration >= start).map((task) => task.duration));
  };

  window.bench = {
    /** Resolves with the times of the next drop, and of a question that is asked as soon as its table is there. */
    watchImport(question) {
      window.bench.imported = new Promise((resolve) => {
        const timed = async () => {
          const start = performance.now();
          const rows = painted(`.glimpse td, ${firstCell}`);
          await new Promise((resume) => setTimeout(resume));
          const { errors } = await window.quern.imported();
          const queryable = performance.now() - start;
          const firstRows = errors.length ? NaN : (await rows) - start;
          const answer = question && !errors.length ? await window.quern.ask(question) : undefined;
          if (answer && !answer.rowCount) errors.push(answer.error ?? answer.text);
          if (answer?.rowCount) await painted('article[aria-busy="false"]');
          const answered = performance.now();
          const saved = await window.quern.saved();
          resolve({
            errors,
            firstRows,
            queryable,
            answered: answered - start,
            sinceOpening: answered,
            saved: saved ? performance.now() - start : NaN,
            longest: await longestSince(start),
          });
        };
        addEventListener('change', timed, { capture: true, once: true });
      });
    },
    /** From pressing Run to the new result's first row on screen. */
    async run() {
      const title = () => document.querySelector('[data-shows]')?.getAttribute('data-shows');
      const [before, start] = [title(), performance.now()];
      [...document.querySelectorAll('button')].find((button) => button.textContent.trim() === 'Run')?.click();
      const shown = (await painted(`${firstCell}, .record, .query-error`, () => title() !== before)) - start;
      const error = document.querySelector('.query-error');
      if (error) throw new Error(error.textContent);
      await window.quern.saved();
      return { shown, longest: await longestSince(start) };
    },
    async scroll() {
      const viewport = [...document.querySelectorAll('.grid div')].find(
        (element) =>
          element.scrollHeight > 100_000 &&
          getComputedStyle(element).overflowY !== 'hidden' &&
          getComputedStyle(element).overflowY !== 'visible',
      );
      if (!viewport) throw new Error('The grid has nothing to scroll.');
      const start = performance.now();
      for (let step = 0; step < 40; step++) {
        viewport.scrollTop += step % 10 === 0 ? 2_000_000 : 400;
        await new Promise((resume) => setTimeout(resume, 40));
      }
      return longestSince(start);
    },
    painted,
  };
}
