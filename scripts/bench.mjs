// Times Quern beside a bare DuckDB-WASM page, alternating, and prints medians. See docs/benchmarks.md.
import { cpus } from 'node:os';
import { parseArgs } from 'node:util';
import { buildBarePage } from './bench/bare.mjs';
import { workbookFile } from './bench/data.mjs';
import { timesToAddMonth, timeToAnswer, tinyFiles, wideFile } from './bench/growth.mjs';
import { meaningTimes } from './bench/meaning.mjs';
import { cacheShare, firstScreenBytes, openingTimes } from './bench/others.mjs';
import { withBrowser } from './bench/site.mjs';
import { bareRound, coldStarts, FILES, firstAnswer, QUERIES, quernRound } from './bench/speed.mjs';
import { dist } from './build.mjs';
import { serve } from './serve.mjs';

const { values: flags } = parseArgs({
  options: {
    rounds: { type: 'string', default: '5' },
    only: { type: 'string', default: 'files,queries,start,large,growth,meaning,other' },
    texts: { type: 'string' },
  },
});
/**
 * `threaded` and `single` are older names for `queries`.
 * @param {string} part
 */
const wanted = (part) =>
  flags.only
    .replace(/threaded|single/g, 'queries')
    .split(',')
    .includes(part);
/** @param {number[]} numbers */
const median = (numbers) => numbers.toSorted((a, b) => a - b)[numbers.length >> 1];
/** @param {Record<string, number>[]} rounds */
const medians = (rounds) =>
  Object.fromEntries(Object.keys(rounds[0]).map((key) => [key, median(rounds.map((round) => round[key]))]));
/** @param {number} time */
const ms = (time) => `${Math.round(time).toLocaleString('en-US')} ms`;
/**
 * @param {string} measure
 * @param {string} figure
 * @param {string} target
 * @param {boolean} met
 */
const row = (measure, figure, target, met) =>
  console.log(`| ${measure} | ${figure} | ${target} | ${met ? 'met' : 'missed'} |`);
/** @param {string} title */
const heading = (title) => console.log(`\n${title}\n\n| Measure | Result | Target | |\n| --- | --- | --- | --- |`);
/**
 * @param {string} measure
 * @param {number} time
 * @param {number} base
 * @param {number} most
 */
const ratio = (measure, time, base, most) =>
  row(measure, `${(time / base).toFixed(2)}× (${ms(time)} / ${ms(base)})`, `≤ ${most}×`, time / base <= most);

const bareFolder = await buildBarePage();
const servers = await Promise.all([serve(bareFolder), serve(dist), serve(dist)]);
const [bare, site, twin] = servers;
console.log(`${cpus().length} cores, ${cpus()[0].model}; medians of ${flags.rounds} rounds`);

await withBrowser(async (context) => {
  /** @type {Record<'bare' | 'quern' | 'files' | 'start', Record<string, number>[]>} */
  const rounds = { bare: [], quern: [], files: [], start: [] };
  const files = FILES.filter(({ label }) => wanted('files') || wanted(label));
  const timesQueries = wanted('queries') || wanted('large');
  for (let round = 0; round < Number(flags.rounds); round++) {
    if (timesQueries || files.length) rounds.bare.push(await bareRound(context, bare.url, 1));
    if (timesQueries) rounds.quern.push(await quernRound(context, site.url, 1));
    if (wanted('start')) rounds.start.push(await coldStarts(context, bare.url, site.url));
    rounds.files.push({});
    for (const { label, path } of files) {
      const { answered, longest } = await firstAnswer(context, site.url, await path());
      Object.assign(rounds.files[round], {
        [label]: answered,
        longest: Math.max(longest, rounds.files[round].longest ?? 0),
      });
    }
  }
  if (files.length) {
    const [base, times] = [medians(rounds.bare), medians(rounds.files)];
    heading('Drop → first built-in answer, 1M rows');
    for (const { label, most } of files) ratio(label, times[label], base.csv, most);
    row('Longest main-thread task', ms(times.longest), '≤ 100 ms', times.longest <= 100);
  }
  if (wanted('start')) {
    const { bare: base, quern } = medians(rounds.start);
    heading('Starting');
    ratio('Open the page and drop a small file at once → first answer', quern, base, 1.3);
  }
  if (timesQueries) {
    const [base, times] = [medians(rounds.bare), medians(rounds.quern)];
    heading('1M rows');
    ratio('CSV drop → first rows on screen', times.firstRows, base.csv, 0.25);
    ratio('CSV drop → fully typed and queryable', times.csv, base.csv, 1);
    ratio('Parquet drop → queryable', times.parquet, base.csv, 1);
    ratio('Reload → a query on two columns', times.reopen, base.csv, 0.25);
    for (const query of Object.keys(QUERIES))
      row(
        `Run → rows on screen: ${query}`,
        `${ms(times[query])} (bare ${ms(base[query])})`,
        '≤ 1.2× + 50 ms',
        times[query] <= base[query] * 1.2 + 50,
      );
    for (const during of ['Import', 'Query', 'Scroll']) {
      const longest = times[`longest${during}`];
      row(
        `Longest main-thread task: ${during.toLowerCase()}`,
        longest ? ms(longest) : 'under 50 ms',
        '≤ 100 ms',
        longest <= 100,
      );
    }
  }
  if (wanted('large')) {
    const [small, base, large] = [
      medians(rounds.quern),
      await bareRound(context, bare.url, 10),
      await quernRound(context, site.url, 10),
    ];
    heading('10M rows, one round');
    ratio('Load, against bare', large.csv, base.csv, 1);
    for (const [key, label] of Object.entries({ csv: 'Load', saved: 'Load and save', reopen: 'Reopen' }))
      ratio(`${label}, against 1M`, large[key], small[key], 12);
    row(
      'Engine memory, against 1M',
      `${(large.memory / small.memory).toFixed(1)}× (${Math.round(large.memory / 1e6)} MB / ${Math.round(small.memory / 1e6)} MB)`,
      '≤ 10×',
      large.memory <= small.memory * 10,
    );
    row(
      'A full sheet of 1M rows → first answer',
      ms((await firstAnswer(context, site.url, await workbookFile(1e6))).answered),
      'It loads',
      true,
    );
  }
  if (wanted('growth')) {
    const time = (/** @type {ReturnType<typeof tinyFiles>} */ some) => timeToAnswer(context, site.url, some);
    const [narrow, few] = [await time(wideFile(200)), await time(tinyFiles(20))];
    heading('Drop → first answer, one round');
    ratio('2,000 columns, against 200', await time(wideFile(2000)), narrow, 12);
    ratio('5,000 columns, against 200', await time(wideFile(5000)), narrow, 30);
    ratio('200 tiny files, against 20', await time(tinyFiles(200)), few, 12);
    const [short, long] = [await timesToAddMonth(context, site.url, 2), await timesToAddMonth(context, site.url, 36)];
    ratio('A month added to 36, against one added to 2: until it is added', long.added, short.added, 1.5);
    ratio('… until a first answer', long.answered, short.answered, 1.5);
  }
  if (wanted('meaning')) {
    const { quern, base, longest } = await meaningTimes(context, flags.texts);
    heading('Search by meaning, one round');
    ratio('Scoring a column, against the bare runtime', quern, base, 1.3);
    row('Longest main-thread task', longest ? ms(longest) : 'under 50 ms', '≤ 100 ms', longest <= 100);
  }
  if (wanted('other')) {
    const [bytes, share, { small, large }] = [
      firstScreenBytes(dist),
      await cacheShare(context, site.url),
      await openingTimes(context, [site.url, twin.url], Number(flags.rounds)),
    ];
    heading('The rest');
    row(
      'JavaScript before the first screen is usable',
      `${Math.round(bytes / 1000)} kB gzipped`,
      '≤ 200 kB',
      bytes <= 200_000,
    );
    row('Input tokens read from cache, questions 2–10', `${(share * 100).toFixed(1)}%`, '≥ 90%', share >= 0.9);
    ratio('Opening 500 results and 200 turns, against 10 of each', median(large), median(small), 1.25);
  }
});
for (const server of servers) server.close();
