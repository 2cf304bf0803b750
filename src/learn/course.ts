export interface Exercise {
  title: string;
  /** Table names are in braces, since a user's own table may have taken one. */
  task: string;
  solution: string;
  /** Whether the task asks for an order. */
  ordered?: boolean;
}

/** Twelve exercises on the sample shop. */
export const COURSE: Exercise[] = [
  {
    title: 'Choose columns',
    task: 'Show the name and price of everything in {products}.',
    solution: 'SELECT name, price\nFROM products',
  },
  {
    title: 'Filter rows',
    task: 'Show the name and city of the {customers} whose country is Germany.',
    solution: "SELECT name, city\nFROM customers\nWHERE country = 'Germany'",
  },
  {
    title: 'Sort and limit',
    task: 'Show the name and price of the five dearest {products}, dearest first.',
    solution: 'SELECT name, price\nFROM products\nORDER BY price DESC\nLIMIT 5',
    ordered: true,
  },
  {
    title: 'Drop repeats',
    task: 'List each country in {customers} once.',
    solution: 'SELECT DISTINCT country\nFROM customers',
  },
  {
    title: 'Count and add up',
    task: 'How many {orders} have the status paid, and what is the sum of their amounts?',
    solution: "SELECT count(*) AS orders, sum(amount) AS revenue\nFROM orders\nWHERE status = 'paid'",
  },
  {
    title: 'Group',
    task: 'Show each channel in {orders} with its number of orders.',
    solution: 'SELECT channel, count(*) AS orders\nFROM orders\nGROUP BY channel',
  },
  {
    title: 'Filter groups',
    task: 'Show each city that has more than 20 {customers}, with how many it has.',
    solution: 'SELECT city, count(*) AS customers\nFROM customers\nGROUP BY city\nHAVING count(*) > 20',
  },
  {
    title: 'Work with dates',
    task: 'Show each year of ordered_at in {orders}, as a number, with the sum of its amounts. Put the earliest first.',
    solution: 'SELECT year(ordered_at) AS year, sum(amount) AS revenue\nFROM orders\nGROUP BY year\nORDER BY year',
    ordered: true,
  },
  {
    title: 'Join two tables',
    task: 'Show each segment of {customers} with the sum of the amounts of its {orders}.',
    solution:
      'SELECT c.segment, sum(o.amount) AS revenue\nFROM orders AS o\nJOIN customers AS c ON c.id = o.customer_id\nGROUP BY c.segment',
  },
  {
    title: 'Find what is missing',
    task: 'Show the names of the {customers} who have no {orders}.',
    solution: 'SELECT c.name\nFROM customers AS c\nLEFT JOIN orders AS o ON o.customer_id = c.id\nWHERE o.id IS NULL',
  },
  {
    title: 'Use a subquery',
    task: 'Show the name and price of the {products} that cost more than the average product.',
    solution: 'SELECT name, price\nFROM products\nWHERE price > (SELECT avg(price) FROM products)',
  },
  {
    title: 'Rank with a window',
    task: 'Show the category and name of all {products}, each with its rank by price within its category, where 1 is the dearest.',
    solution:
      'SELECT category, name,\n  rank() OVER (PARTITION BY category ORDER BY price DESC) AS place\nFROM products',
  },
];
