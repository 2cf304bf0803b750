title: Dates
text: |
  Write a date as year, month, day, in single quotes: `'2025-03-01'`. Dates compare and sort like numbers, and
  later is greater.

  - `year(d)` and `month(d)` take a date apart.
  - `date_trunc('month', d)` gives the first day of its month.
  - One date minus another gives the days between them.
  - `d + 7` is a week later, and `d + INTERVAL 1 MONTH` a month later.
example:
  sql: |
    SELECT borrowed, returned, returned - borrowed AS days, date_trunc('month', borrowed) AS month
    FROM loans
    WHERE borrowed >= '2025-04-01'
  text: Where a book is still out, the number of days is NULL too.
exercises:
  - id: date-range
    title: One year
    task: Show the first name and `joined` date of the `members` who joined in 2023.
    solution: |
      SELECT first_name, joined
      FROM members
      WHERE year(joined) = 2023
    hints:
      - A whole date never equals 2023.
      - Take the year out of the date, or test a range of dates.
    discussion: >-
      A range is best written as “from the first day, and before the next period”. That stays right when the
      values carry a time of day.
    also: |
      SELECT first_name, joined
      FROM members
      WHERE joined >= '2023-01-01' AND joined < '2024-01-01'

  - id: due
    title: Add days
    task: >-
      A book is due 21 days after it is borrowed. Show the id and due date of the `loans` that are still out.
    solution: |
      SELECT id, borrowed + 21 AS due
      FROM loans
      WHERE returned IS NULL
    hints:
      - Adding a whole number to a date adds days.
      - A loan that is still out has no returned date.
    discussion: >-
      The database knows how long each month is. Adding an `INTERVAL` gives a timestamp at midnight, which is
      the same moment.
    also: |
      SELECT id, borrowed + INTERVAL 21 DAY AS due
      FROM loans
      WHERE returned IS NULL

  - id: days-between
    title: Brought back late
    task: Show the id and length in days of the `loans` that were returned after more than 21 days.
    solution: |
      SELECT id, returned - borrowed AS days
      FROM loans
      WHERE returned - borrowed > 21
    hints:
      - Subtract the earlier date from the later.
      - Use the same subtraction in SELECT and in WHERE.
    discussion: >-
      Loans that are still out drop away by themselves, since their length is `NULL`. Some of those are very
      late: a missing value can hide the worst cases.
    also: |
      SELECT id, date_diff('day', borrowed, returned) AS days
      FROM loans
      WHERE date_diff('day', borrowed, returned) > 21

  - id: months
    title: Months
    task: >-
      List each month in which a book was borrowed, once, from the earliest to the latest. March 2024 and March
      2025 are different months.
    solution: |
      SELECT DISTINCT date_trunc('month', borrowed) AS month
      FROM loans
      ORDER BY month
    ordered: true
    formerly: 7
    hints:
      - month(borrowed) gives only a number from 1 to 12, and loses the year.
      - date_trunc keeps the year. Then drop the repeats, and sort.
    discussion: >-
      The first day of a month can stand for the month, and still sorts as a date. Text in the form 2025-03
      sorts properly too; “March 2025” does not.
    also: |
      SELECT DISTINCT strftime(borrowed, '%Y-%m') AS month
      FROM loans
      ORDER BY month
