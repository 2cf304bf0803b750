import { mentionedNames } from '../sql/lexer';

/** Quern's own statistical functions: how each is called, and what it gives. */
export const STATISTICS: Record<string, [parameters: string, description: string]> = {
  normal_cdf: ['z', 'The chance that a standard normal value is at most z.'],
  t_cdf: ['t, df', "The chance that a value of Student's t distribution is at most t."],
  chi2_cdf: ['x, df', 'The chance that a chi-squared value is at most x.'],
  f_cdf: ['f, df1, df2', 'The chance that a value of the F distribution is at most f.'],
  normal_p_value: ['z', 'The two-sided p-value of a z score.'],
  t_p_value: ['t, df', 'The two-sided p-value of a t statistic.'],
  chi2_p_value: ['x, df', 'The p-value of a chi-squared statistic: the chance of one at least as large.'],
  f_p_value: ['f, df1, df2', 'The p-value of an F statistic, as in an analysis of variance.'],
  corr_p_value: ['x, y', "An aggregate: the two-sided p-value of Pearson's correlation, corr(x, y)."],
  t_test_p_value: [
    'x, in_first_group',
    "An aggregate: the two-sided p-value of Welch's t-test, between the rows for which a test is true and those for which it is false. A third argument of true assumes equal variances.",
  ],
  normality_p_value: [
    'x',
    "An aggregate: the p-value of D'Agostino and Pearson's test, from 8 values up. A small one says that they are not normal.",
  ],
};

export const usesStatistics = (sql: string) =>
  /_cdf|_p_value/i.test(sql) && [...mentionedNames(sql)].some((name) => Object.hasOwn(STATISTICS, name));

/** No p-value is given as less than this, and no cumulative chance as nearer to 1 than a double can tell. */
export const LEAST_P = 1e-300;
export const LEAST_GAP = 2 ** -53;

/**
 * A macro's arguments are pasted in wherever they are used. This works each out once, as a DOUBLE, for `body` to use
 * as `name.field`. It gives NULL if any is NULL or not a number, or if `valid` is not true.
 */
function given(name: string, values: Record<string, string>, body: string, valid = 'true'): string {
  const fields = Object.entries(values).map(([field, value]) => `'${field}': (${value})::DOUBLE`);
  const known = Object.keys(values).map((field) => `NOT isnan(${name}['${field}'])`);
  const fill = (text: string) => text.replace(new RegExp(`\\b${name}\\.(\\w+)`, 'g'), `${name}['$1']`);
  return `list_transform([{${fields.join(', ')}}], lambda ${name}: CASE WHEN ${known.join(' AND ')} AND ${fill(valid)} THEN ${fill(body)} END)[1]`;
}

/** A continued fraction, worked out from its last term back to its first. */
const fraction = (terms: string, step: string) =>
  `list_reduce(range((${terms})::BIGINT, 0, -1)::DOUBLE[], lambda _f, _k: ${step}, 1::DOUBLE)`;

/** The regularised incomplete gamma function, or with `upper` its complement. Each is worked out directly on the side where it is small. */
const GAMMA = given(
  '_g',
  { a: 'a', x: 'x', upper: 'upper::INTEGER' },
  `CASE WHEN _g.x <= 0 THEN _g.upper WHEN _g.x > 1e300 THEN 1 - _g.upper
    WHEN _g.x < _g.a + 1 THEN abs(_g.upper - exp(_g.a * ln(_g.x) - _g.x - lgamma(_g.a + 1)) * ${fraction('60 + 9 * sqrt(_g.a)', '1 + _f * _g.x / (_g.a + _k)')})
    ELSE abs(1 - _g.upper - exp(_g.a * ln(_g.x) - _g.x - lgamma(_g.a)) / ${fraction('100 + 9 * sqrt(_g.a)', '_g.x + 2 * _k - 1 - _g.a - _k * (_k - _g.a) / _f')}) END`,
  '_g.a > 0 AND _g.a < 1e12',
);

/** The regularised incomplete beta function at x, where y is 1 - x, on the side where its fraction converges. */
const BETA_SIDE = given(
  '_s',
  { a: 'a', b: 'b', x: 'x', y: 'y' },
  `CASE WHEN _s.x <= 0 OR _s.y <= 0 THEN 0 ELSE exp(lgamma(_s.a + _s.b) - lgamma(_s.a + 1) - lgamma(_s.b) + _s.a * ln(_s.x) + _s.b * ln(_s.y)) / ${fraction(
    '60 + 2 * sqrt(_s.a + _s.b)',
    `1 - (_s.a + _k - 1) * (_s.a + _s.b + _k - 1) * _s.x / (_s.a + 2 * _k - 2) / (_s.a + 2 * _k - 1) / (1 + _k * (_s.b - _k) * _s.x / (_s.a + 2 * _k - 1) / (_s.a + 2 * _k) / _f)`,
  )} END`,
);

/** The same function at u / (u + v). */
const BETA = given(
  '_b',
  { a: 'a', b: 'b', x: '1 / (1 + v::DOUBLE / u)', y: '1 / (1 + u::DOUBLE / v)' },
  given(
    '_c',
    { flips: '(_b.x > (_b.a + 1) / (_b.a + _b.b + 2))::INTEGER' },
    'abs(_c.flips - _quern_beta_side(if(_c.flips = 1, _b.b, _b.a), if(_c.flips = 1, _b.a, _b.b), if(_c.flips = 1, _b.y, _b.x), if(_c.flips = 1, _b.x, _b.y)))',
  ),
  '_b.a > 0 AND _b.b > 0 AND _b.a + _b.b < 1e12',
);

const asPValue = (chance: string) => given('_p', { p: chance }, `greatest(_p.p, ${LEAST_P})`);
const asCumulative = (chance: string) => given('_p', { p: chance }, `least(_p.p, 1 - ${LEAST_GAP.toExponential()})`);
const positive = (value: string) => `if(${value} < 0, 0, ${value})`;
const symmetric = (value: string, tails: string) => asCumulative(`abs((${value} > 0)::INTEGER - ${tails} / 2)`);
const group = (test: string, suffix: string) =>
  Object.fromEntries(
    Object.entries({ n: 'count', m: 'avg', v: 'var_samp' }).map(([field, call]) => [
      field + suffix,
      `${call}(CASE WHEN ${test} THEN x END)`,
    ]),
  );

const T_TEST = given(
  '_t',
  { ...group('in_first_group', '1'), ...group('NOT in_first_group', '2'), pooled: 'equal_variances::INTEGER' },
  `t_p_value(
    (_t.m1 - _t.m2) / sqrt(if(_t.pooled = 1, ((_t.n1 - 1) * _t.v1 + (_t.n2 - 1) * _t.v2) / (_t.n1 + _t.n2 - 2) * (1 / _t.n1 + 1 / _t.n2), _t.v1 / _t.n1 + _t.v2 / _t.n2)),
    if(_t.pooled = 1, _t.n1 + _t.n2 - 2, (_t.v1 / _t.n1 + _t.v2 / _t.n2) ** 2 / ((_t.v1 / _t.n1) ** 2 / (_t.n1 - 1) + (_t.v2 / _t.n2) ** 2 / (_t.n2 - 1))))`,
);

/** The z scores of skewness and kurtosis, from the engine's sample-adjusted figures. Their squares add up to a chi-squared value with 2 degrees of freedom. */
const NORMALITY = given(
  '_n',
  { n: 'count(x)', skew: 'skewness(x)', kurt: 'kurtosis(x)' },
  given(
    '_z',
    {
      y: '_n.skew * (_n.n - 2) / sqrt(_n.n * (_n.n - 1)) * sqrt((_n.n + 1) * (_n.n + 3) / (6 * (_n.n - 2)))',
      w: 'sqrt(6 * (_n.n ** 2 + 27 * _n.n - 70) * (_n.n + 1) * (_n.n + 3) / ((_n.n - 2) * (_n.n + 5) * (_n.n + 7) * (_n.n + 9)) - 2) - 1',
      k: '_n.kurt * (_n.n - 2) * (_n.n - 3) / ((_n.n - 1) * (_n.n + 1)) / sqrt(24 * _n.n * (_n.n - 2) * (_n.n - 3) / ((_n.n + 1) ** 2 * (_n.n + 3) * (_n.n + 5)))',
      a: given(
        '_r',
        {
          b: '6 * (_n.n ** 2 - 5 * _n.n + 2) / ((_n.n + 7) * (_n.n + 9)) * sqrt(6 * (_n.n + 3) * (_n.n + 5) / (_n.n * (_n.n - 2) * (_n.n - 3)))',
        },
        '6 + 8 / _r.b * (2 / _r.b + sqrt(1 + 4 / _r.b ** 2))',
      ),
    },
    `exp(-(asinh(_z.y * sqrt((_z.w - 1) / 2)) ** 2 / (ln(_z.w) / 2)
      + (1 - 2 / (9 * _z.a) - cbrt((1 - 2 / _z.a) / (1 + _z.k * sqrt(2 / (_z.a - 4))))) ** 2 / (2 / (9 * _z.a))) / 2)`,
  ),
  '_n.n >= 8',
);

/** Their definitions, in plain DuckDB SQL, each after those that it uses. */
export const STATISTICS_SQL = [
  `_quern_gamma(a, x, upper) AS ${GAMMA}`,
  `_quern_beta_side(a, b, x, y) AS ${BETA_SIDE}`,
  `_quern_beta(a, b, u, v) AS ${BETA}`,
  `normal_cdf(z) AS ${symmetric('z', '_quern_gamma(0.5, z::DOUBLE ** 2 / 2, true)')}`,
  `t_cdf(t, df) AS ${symmetric('t', '_quern_beta(df / 2, 0.5, df, t::DOUBLE ** 2)')}`,
  `chi2_cdf(x, df) AS ${asCumulative('_quern_gamma(df / 2, x / 2, false)')}`,
  `f_cdf(f, df1, df2) AS ${asCumulative(`_quern_beta(df1 / 2, df2 / 2, df1 * ${positive('f::DOUBLE')}, df2)`)}`,
  `normal_p_value(z) AS ${asPValue('_quern_gamma(0.5, z::DOUBLE ** 2 / 2, true)')}`,
  `t_p_value(t, df) AS ${asPValue('_quern_beta(df / 2, 0.5, df, t::DOUBLE ** 2)')}`,
  `chi2_p_value(x, df) AS ${asPValue('_quern_gamma(df / 2, x / 2, true)')}`,
  `f_p_value(f, df1, df2) AS ${asPValue(`_quern_beta(df2 / 2, df1 / 2, df2, df1 * ${positive('f::DOUBLE')})`)}`,
  `corr_p_value(x, y) AS ${asPValue(`_quern_beta((regr_count(x, y)::DOUBLE - 2) / 2, 0.5, ${positive('1 - corr(x, y) ** 2')}, corr(x, y) ** 2)`)}`,
  `_quern_t_test(x, in_first_group, equal_variances) AS ${T_TEST}`,
  't_test_p_value(x, in_first_group) AS _quern_t_test(x, in_first_group, false), (x, in_first_group, equal_variances) AS _quern_t_test(x, in_first_group, equal_variances)',
  `normality_p_value(x) AS ${asPValue(NORMALITY)}`,
]
  .map((definition) => `CREATE OR REPLACE TEMP MACRO ${definition.replace(/\s+/g, ' ')};`)
  .join('\n');
