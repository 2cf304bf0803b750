import { afterAll, expect, test } from 'vitest';
import { nodeEngine } from './node.testing';

const engine = nodeEngine();
afterAll(() => engine.close());
const valueOf = async (sql) => (await engine.task((session) => session.rows(`SELECT ${sql}`)))[0][0];

// Critical values, as printed in statistical tables.
test.each([
  ['normal_cdf(1.959964)', 0.975],
  ['normal_cdf(-2.326348)', 0.01],
  ['normal_cdf(0.5)', 0.6914625],
  ['normal_cdf(0)', 0.5],
  ['t_cdf(12.706205, 1)', 0.975],
  ['t_cdf(-2.015048, 5)', 0.05],
  ['t_cdf(2.749996, 30)', 0.995],
  ['t_cdf(1.959964, 10000000)', 0.975],
  ['t_cdf(0, 7)', 0.5],
  ['chi2_cdf(3.841459, 1)', 0.95],
  ['chi2_cdf(3.940299, 10)', 0.05],
  ['chi2_cdf(124.342113, 100)', 0.95],
  ['chi2_cdf(-1, 3)', 0],
  ['f_cdf(161.447639, 1, 1)', 0.95],
  ['f_cdf(3.325835, 5, 10)', 0.95],
  ['f_cdf(1, 5000, 5000)', 0.5],
  ['f_cdf(0, 2, 3)', 0],
  ['t_p_value(-2.228139, 10)', 0.05],
  ['chi2_p_value(9.21034, 2)', 0.01],
  ['f_p_value(4.102821, 2, 10)', 0.05],
])('%s is %f', async (call, chance) => expect(await valueOf(call)).toBeCloseTo(chance, 6));

test('tiny chances keep their digits, and what cannot be known is NULL', async () => {
  expect((await valueOf('normal_cdf(-10)')) / 7.619853e-24).toBeCloseTo(1, 6);
  expect((await valueOf('chi2_p_value(200, 2)')) / Math.exp(-100)).toBeCloseTo(1, 6);
  for (const call of ['normal_p_value(50)', '1 - t_cdf(99, 500)', 'corr_p_value(range, 2 * range) FROM range(9)'])
    expect(await valueOf(call)).toBeGreaterThan(0);
  for (const call of [
    'normal_cdf(NULL)',
    't_p_value(2, 0)',
    'f_cdf(NULL, 1, 2)',
    'corr_p_value(range, 1) FROM range(9)',
    'normality_p_value(range) FROM range(5)',
  ])
    expect(await valueOf(call), call).toBeNull();
});

// Student's sleep data, and Shapiro and Wilk's weights of eleven men.
const SLEEP = `FROM (SELECT unnest([0.7, -1.6, -0.2, -1.2, -0.1, 3.4, 3.7, 0.8, 0, 2]) AS a, unnest([1.9, 0.8, 1.1, 0.1, -0.1, 4.4, 5.5, 1.6, 4.6, 3.4]) AS b)`;
const LONG = `FROM (UNPIVOT (${SLEEP}) ON a, b)`;
const WEIGHTS = 'FROM unnest([148, 154, 158, 160, 161, 162, 166, 170, 182, 195, 236]) AS t(x)';

test.each([
  [`corr_p_value(a, b) ${SLEEP}`, 0.005965],
  [`t_test_p_value(value, name = 'a') ${LONG}`, 0.079394],
  [`t_test_p_value(value, name = 'a', true) ${LONG}`, 0.079187],
  [`normality_p_value(x) ${WEIGHTS}`, 0.001478],
])('%s', async (sql, chance) => expect(await valueOf(sql)).toBeCloseTo(chance, 5));
