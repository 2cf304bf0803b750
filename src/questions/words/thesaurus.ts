/** Words for one and the same thing. A question may use any of a line's for a column or table that is named with another. */
const SAME = `
revenue|sale|turnover|taking
income|earning
cost|expense|spend|spending|expenditure
price|unit price
quantity|qty|unit|unit sold
salary|pay|wage|compensation|remuneration
customer|client|buyer|purchaser
supplier|vendor|provider
payee|merchant
employee|staff|worker|staff member
product|item
department|division
job|occupation|profession|job title|role
job|task|chore
manager|boss|supervisor
country|nation|nationality|origin|country of origin|place of origin|citizenship
city|town
state|province
gender|sex
female|woman|lady|girl
male|man|boy
duration|length|runtime|running time|run time
population|inhabitant
film|movie
student|pupil
shop|store
bed|bedroom
bath|bathroom
gift|donation|contribution
realtor|agent
doctor|physician
teacher|instructor|tutor
sale rep|salesperson|salesman|rep|sale person
manufacturer|maker
carrier|courier|shipper
fine|penalty|late fee
comment|remark|note
postcode|zip|zip code|postal code
stock|inventory|on hand|stock level
ticket|issue|case
song|track
property|home|house|listing
car|vehicle|automobile
school|university|college
worldwide|global
phone|telephone
surname|last name|family name|lname
first name|given name|forename|fname
birth date|birthday|date of birth|dob
rank|ranking
net worth|worth|final worth|wealth
colour|color
`;

/** Words that are often, but not always, about the same thing. */
const RELATED = `
revenue|sale|gross|earning|earned|income|box office|amount|total
cost|spend|spent|price|fee|charge|fare
quantity|volume|count|stock
amount|value|total|worth|sum
salary|earn|earner|earning|paid|income|hourly rate
profit|net income|margin
budget|planned
seller|vendor|supplier|rep|salesperson|agent
payee|retailer|shop|store|vendor|recipient
employee|person|headcount|colleague
product|article|good|sku|model
category|type|kind|class|genre|group|segment|sector
department|team|unit
job|position|title
region|area|territory|zone|origin|location|country|state|district
location|place|site|office|city|branch|store|address
age|old
length|long|time|height
weight|weigh|mass|heavy
height|tall
rating|score|star|review|grade|mark|quality|satisfaction
population|resident|person
status|stage|state|outcome|result
description|detail|narrative|memo
birth|born
hire|join|start
impression|view
campaign|advert|ad
channel|platform|medium|source
order|purchase
song|single
plant|station
mileage|mpg
name|title
date|day|time
year|season
manufacturer|maker|make|brand|company
`;

/** The usual short forms of words in headings. */
const SHORT = `
quantity|qty
amount|amt
number|no|num|nr
identifier|id
average|avg|mean
maximum|max
minimum|min
percent|percentage|pct
department|dept
year|yr
hour|hr|hrs
point|pts
manager|mgr
account|acct
product|prod
worldwide|ww
employee|emp
category|cat
count|cnt
total|tot
transaction|txn
position|pos
warehouse|whse
subscription|sub
person|ppl
`;

/** Adjectives that are too unlike their countries' names to be found as forms of them. */
const COUNTRIES = `
french|france
italian|italy
spanish|spain
german|germany
portuguese|portugal
british|uk|united kingdom
english|england
irish|ireland
scottish|scotland
welsh|wales
american|usa|us|united states
canadian|canada
mexican|mexico
dutch|netherlands
belgian|belgium
swiss|switzerland
swedish|sweden
norwegian|norway
danish|denmark
finnish|finland
polish|poland
greek|greece
turkish|turkey
chinese|china
japanese|japan
argentinian|argentine|argentina
chilean|chile
`;

function lookUp(groups: string): (phrase: string) => Set<string> {
  const others = new Map<string, Set<string>>();
  for (const line of groups.trim().split('\n')) {
    const group = line.split('|');
    for (const phrase of group)
      others.set(phrase, new Set([...(others.get(phrase) ?? []), ...group.filter((other) => other !== phrase)]));
  }
  const none = new Set<string>();
  return (phrase) => others.get(phrase) ?? none;
}

// Each takes a phrase whose words are in the singular.
export const synonymsOf = lookUp(SAME);
export const relativesOf = lookUp(RELATED);
export const shortFormsOf = lookUp(SHORT);
export const countriesOf = lookUp(COUNTRIES);
