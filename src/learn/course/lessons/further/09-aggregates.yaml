title: Counting and adding up
text: |
  An **aggregate** turns many rows into one figure: `count`, `sum`, `avg`, `min` or `max`. `WHERE` chooses the
  rows first.

  Aggregates skip `NULL`. So `count(*)` counts rows, `count(email)` counts the rows that have an email, and
  `count(DISTINCT town)` counts different towns.

  The result is a single row, so a plain column cannot stand beside an aggregate: there would be no saying which
  row’s value to show.
example:
  sql: |
    SELECT count(*) AS members, count(town) AS with_a_town, count(DISTINCT town) AS towns
    FROM members
  text: Three counts of one table give three different figures. Always ask which of them a question means.
exercises:
  - id: count-sum
    title: Count and add up
    task: How many `loans` had a fine above zero, and what do those fines add up to? Show both in one row.
    solution: |
      SELECT count(*) AS loans, sum(fine) AS total
      FROM loans
      WHERE fine > 0
    formerly: 4
    hints:
      - Choose the rows with WHERE, then count and add.
      - Two aggregates can share one SELECT.
    discussion: >-
      `count(fine)` with no `WHERE` would count every loan, since a fine of zero is a value and not `NULL`.

  - id: min-max
    title: Lowest, highest, average
    task: Show the lowest, the highest and the average price of the Science fiction `books`.
    solution: |
      SELECT min(price) AS lowest, max(price) AS highest, avg(price) AS average
      FROM books
      WHERE genre = 'Science fiction'
    hints:
      - You need min, max and avg.
      - Keep only the one genre, with WHERE.
    discussion: >-
      `max(price)` tells you the price, but not whose it is. To get the book, sort and limit, or use a subquery.

  - id: count-distinct
    title: How many different
    task: How many different members have borrowed a book? Use `loans`.
    solution: |
      SELECT count(DISTINCT member_id) AS borrowers
      FROM loans
    hints:
      - A member with five loans must count once.
      - DISTINCT can go inside the brackets of count.
    discussion: >-
      `SELECT DISTINCT count(member_id)` is something else: it counts all the loans, and then drops repeats from
      a result of one row.

  - id: percentage
    title: A percentage
    task: >-
      What percentage of the `members` have an email address? Give a number from 0 to 100, rounded to one
      decimal place.
    solution: |
      SELECT round(100 * count(email) / count(*), 1) AS percent
      FROM members
    exact: true
    hints:
      - Divide one count by another.
      - count(email) skips the missing ones. round(x, 1) keeps one decimal.
    discussion: >-
      Aggregates can be used in arithmetic like any other number. For every share, be sure what is below the
      line: here, all the members.
