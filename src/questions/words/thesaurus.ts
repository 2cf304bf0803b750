/** Everyday words for one thing. A question may use any of a line's for a column or table that is named with another. */
const GROUPS = `
revenue|sale|turnover|taking|gross|earning|earned|income|box office|boxoffice|bought|sold
cost|expense|spend|spending|spent|expenditure
price|unit price|fare
quantity|qty|unit|volume|unit sold
amount|amt|value
salary|pay|paid|wage|earn|earner|earning|compensation|remuneration|hourly rate
profit|net income
budget|budgeted|planned
customer|client|buyer|cust|purchaser
supplier|vendor|seller|provider
payee|merchant|retailer|shop|store|vendor|recipient
employee|staff|worker|people|person|headcount|colleague
product|item|article|good|sku
category|type|kind|class|genre
department|dept|team|division
job|role|position|job title|occupation|profession
manager|boss|supervisor|report to|reporting to|managed by
country|nation|nationality|origin|country of origin|place of origin|citizenship
region|area|territory|zone|origin
city|town
location|place|located|site|office
state|province
gender|sex
female|woman|lady|girl
male|man|boy
age|old|year old|year of age|aged
length|duration|runtime|running time|how long|long
weight|weigh|mass|heavy
height|tall
rating|score|star|rated
population|inhabitant|resident
status|stage
description|desc|detail|narrative|memo
birth|born|dob
hire|new hire|hired|joined|join|started|start
click|clicked
impression|view
campaign|advert|ad
channel|platform|medium
order|purchase
film|movie
car|vehicle|automobile|auto
song|single|track
school|university|college
plant|station
worldwide|global|world wide
number|no|num|nr
identifier|id
phone|telephone|tel
percent|percentage|pct
average|avg|mean
maximum|max
minimum|min
temperature|temp
address|addr
`;

const synonyms = new Map<string, Set<string>>();
for (const line of GROUPS.trim().split('\n')) {
  const group = line.split('|');
  for (const phrase of group)
    synonyms.set(phrase, new Set([...(synonyms.get(phrase) ?? []), ...group.filter((other) => other !== phrase)]));
}

/** Other ways to say a phrase whose words are in the singular. */
export const synonymsOf = (phrase: string) => synonyms.get(phrase) ?? new Set<string>();
