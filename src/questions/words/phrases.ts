import type { Flow, TimeUnit } from '../reading';

/** The words that say what to do, by what each asks for. */
export const OPERATIONS = {
  sum: 'total|totals|sum|summed|sum of|sum up|add up|added up|in total|altogether|combined|total amount of|amount of',
  avg: 'average|averages|avg|mean|averaged|on average|typical',
  median: 'median',
  count:
    'how many|number of|numbers of|total number of|total count of|count|counts|counted|count of|no of|num of|frequency|how often|how many times|number of times|number',
  howMuch: 'how much',
  distinct: 'different|distinct|unique|various',
  most: 'most|highest|largest|biggest|greatest|maximum|max|maximal|peak|leading|busiest',
  least: 'least|lowest|smallest|fewest|minimum|min|minimal|quietest|slowest',
  top: 'top|best|best selling|top selling|bestselling|best performing|main',
  bottom: 'bottom|worst|worst selling|worst performing',
  common: 'most common|most frequent|most popular|commonest|most often|most frequently|most commonly|most used',
  rare: 'least common|least frequent|least popular|rarest|least often',
  latest: 'latest|last|most recent|most recently|newest|current|closing|final|ending',
  earliest: 'earliest|first',
  by: 'by|across|based on|grouped by|group by|broken down by|broken out by|breakdown by|split by|according to|depending on|regarding|in terms of|color by|colour by|color|colour|colored|coloured|coloring|color code|color coded|coded|facet|faceted|faceting|facets|stacked by|separated|segregated|categorized|categorised|distinguished|aggregated by|legend|wise|group|grouped|break down|breakdown|broken down|broken out|split|separate|separately|labels|labeled|labelled',
  each: 'each|every|for each|for every|in each|of each|within each|individual|respective',
  per: 'per',
  versus: 'vs|versus|against|compare|compares|compared|comparing|comparison|compared to|compared with|as a function of',
  relate:
    'relationship|relationships|relation|related|relate|relates|correlation|correlate|correlated|correlates|vary|varies|affect|affects|impact|influence|depend|depends|behave|differ|differs',
  overTime:
    'over time|across time|through time|by time|timeline|time series|trend|trends|trended|trending|evolve|evolved|evolution|history',
  change: 'change|changes|changed|changing',
  growth:
    'growth|grow|grew|grown|growing|growth rate|percent change|percentage change|increase|increased|decrease|decreased|drop|dropped|fall|fell|rise|rose|go up|go down|went up|went down|decline|declined',
  moved:
    'so high|so low|so much|higher|lower|higher than|lower than|more|less|more than|less than|down|spike|spiked|jump|jumped|dip|dipped|different|different from',
  why: 'why|how come|what is behind|what explains|what drove|explain|what caused',
  share:
    'share|shares|percentage|percentages|percent|proportion|fraction|%|percent of total|share of total|percentage of total',
  running: 'running total|running sum|cumulative|cumulated|accumulated|cumulative total|cumulative sum',
  minus: 'minus|less|-|net of',
  plus: 'plus|+',
  times: 'times|*|multiplied by',
  over: 'divided by|/',
  difference: 'difference|gap|difference between',
  ratio: 'ratio|ratio of',
  '>': 'more than|greater than|higher than|larger than|bigger than|over|above|exceeding|exceeds|exceed|>|in excess of',
  '<': 'less than|fewer than|lower than|smaller than|under|below|<',
  '>=': 'at least|no less than|not less than|>=|greater than or equal to|minimum of',
  '<=': 'at most|no more than|not more than|up to|<=|less than or equal to|maximum of',
  '=': '=|equal to|equals|exactly',
  orMore: 'or more|or higher|or above|or over|and above|and over|or greater|or older',
  orLess: 'or less|or fewer|or lower|or below|or under|and below|and under|or younger',
  between: 'between',
  not: 'not|excluding|exclude|except|except for|other than|apart from|without|non|outside|!=|<>|ignoring|no|leave out|leaving out',
  empty: 'missing|empty|blank|null',
  sort: 'sort|sorted|sort by|sorted by|order by|ordered by|in order of|order of|rank|ranked|ranked by|ranking|arranged by|order|ordered',
  descending:
    'descending|decreasing|desc|high to low|highest to lowest|largest to smallest|highest first|largest first|biggest first|most to least|reverse',
  ascending:
    'ascending|increasing|asc|low to high|lowest to highest|smallest to largest|lowest first|smallest first|alphabetical|alphabetically|lexicographical',
  which: 'which',
  who: 'who|whom',
  when: 'when',
  where: 'where',
  and: 'and|&|as well as|along with|together with',
  or: 'or|either',
  those: 'those|these|them|that result|the result',
  instead: 'instead',
  atEnd: 'at the end of|end of|by the end of',
  scatter:
    'scatter|scatterplot|scatterplots|scatter plot|scatter plots|scatter chart|xyplot|xy plot|points|dot plot|bubble',
  histogram:
    'histogram|histograms|distribution|distributions|distributed|spread|bin|bins|binned|bucket|buckets|bucketed|band|bands|interval|intervals|bin width|bin size',
  bar: 'bar|bars|bar chart|barchart|bar graph|column chart|column graph|column charts|pie|pie chart|donut|donut chart|doughnut|heat map|heatmap|pivot table|small multiples',
  stacked: 'stacked|stacked bar|stacked column',
  line: 'line|lines|line chart|linechart|line graph|line plot|area chart',
  chart: 'plot|plots|plotted|chart|charts|graph|graphs|visualize|visualise|visualization|draw|diagram',
} as const;

export type Operation = keyof typeof OPERATIONS;

export const FLOWS: Record<Flow, string> = {
  out: 'spend|spent|spending|spendings|expense|expenses|expenditure|outgoing|outgoings|money out|money go|money goes|money going|money went|went out|go out|goes out|going out|paid out|pay|paid|paying|payment|payments|purchase|purchases|cost|costs|debit|debits|withdrawal|withdrawals|withdraw|withdrew|outflow|outflows|charge|charges|charged',
  in: 'income|earn|earned|earning|earnings|money in|came in|come in|comes in|coming in|incoming|incomings|paid in|receive|received|get paid|got paid|paid me|pays me|paid us|pays us|credit|credits|deposit|deposits|deposited|inflow|inflows',
};

/** Things that are money in, whatever the question calls them. */
export const INCOME = /salary|wage|payroll|pension|dividend|refund|income/i;

export const UNIT_WORDS: Record<TimeUnit, string> = {
  day: 'day|days|daily',
  week: 'week|weeks|weekly',
  month: 'month|months|monthly|month over month|month on month',
  quarter: 'quarter|quarters|quarterly',
  year: 'year|years|yearly|annual|annually|year over year|year on year',
  weekday: 'weekday|day of week|day of the week|days of the week',
  hour: 'hour|hour of day|hour of the day|hourly|time of day|what time',
};

/** An adjective's column, its superlatives for more and less of it, and its comparatives. */
export const QUALITIES: [column: string, most: string, least: string, more: string, less: string][] = [
  ['age', 'oldest|eldest', 'youngest', 'older than', 'younger than'],
  [
    'price|cost|spend|spent',
    'most expensive|dearest|priciest',
    'cheapest|least expensive',
    'more expensive than',
    'cheaper than',
  ],
  ['height', 'tallest', 'shortest', 'taller than', 'shorter than'],
  ['length|duration', 'longest', 'shortest', 'longer than', 'shorter than'],
  ['weight', 'heaviest', 'lightest', 'heavier than', 'lighter than'],
  ['speed', 'fastest', 'slowest', 'faster than', 'slower than'],
  ['population', 'most populous|most populated', 'least populous|least populated', '', ''],
  ['salary', 'highest paid|best paid', 'lowest paid|worst paid', '', ''],
  ['rating', 'best rated|highest rated|top rated', 'worst rated|lowest rated', '', ''],
];

const set = (text: string) => new Set(text.trim().split(/\s+/));

/** Words that never change an answer. */
export const FILLERS =
  set(`a an the of in on at to for from with as is are was were be been being am do does did done has have had having i me my we us our you your it its
  they their there here this that what whats whose how please kindly can could would will should like want need know tell show shows showing give gives get got list display displayed
  displaying find return see let lets create make provide calculate compute just only also all any ever so far thanks thank hi hello hey ok okay now then about into out up
  us one ones s his her he she if than via using among amongst within during overall whole entire exactly really actually currently`);

/** Words that change nothing unless the data has a column or value of that name. */
export const LIGHT_WORDS =
  set(`data dataset table file sheet spreadsheet database information info detail details value values figure figures amount amounts level levels result results
  x y axis axes vertical horizontal simple multiple multiples small side next single comparing representing represent represents represented depicting include including
  identify indicate denote mark way type types kind kinds category categories class name names named called titled listed recorded corresponding respectively associated according
  made produced produce manufactured built located situated based live lives living work works working worked raise raises raised gave donate donated collect collected log logged billed invoiced held hold holds go goes went come comes came bring brings brought
  break down takes send sends sent make makes making get gets getting generate generates generated sell sells sold buy bought placed place take took taken win wins won score scored use used uses play plays complete completed visit visited
  exist exists available appear appears belong belongs given look looks looking doing perform performed performing money worth company business store shop account time`);

/** Nouns that mean the rows of any table. */
export const ROW_WORDS = set(
  'row record entry item line transaction observation instance everyone everybody anyone everything',
);
