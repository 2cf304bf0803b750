title: Groups
text: |
  `GROUP BY` sorts the rows into piles, one for each value, and the aggregates are then worked out for each
  pile. The result has one row for each. Every column in `SELECT` must be either grouped by or aggregated.

  `WHERE` tests rows, before they are grouped. `HAVING` tests the groups afterwards, so it can use aggregates.

  The clauses always come in this order: `SELECT`, `FROM`, `WHERE`, `GROUP BY`, `HAVING`, `ORDER BY`, `LIMIT`.
example:
  sql: |
    SELECT genre, count(*) AS books, max(pages) AS longest
    FROM books
    GROUP BY genre
    HAVING count(*) > 2
    ORDER BY books DESC
  text: The books with no genre form a group of their own. Poetry has only two books, so HAVING drops it.
exercises:
  - id: group
    title: Count each group
    task: Show each `town` with its number of `members`. Those with no town make one group.
    solution: |
      SELECT town, count(*) AS members
      FROM members
      GROUP BY town
    formerly: 5
    hints:
      - You want one row for each town.
      - Name town in both SELECT and GROUP BY.
    discussion: >-
      `count(town)` would give 0 for the group with no town, since it skips `NULL`. To count rows, use
      `count(*)`.

  - id: group-month
    title: Month by month
    task: Show each month with its number of `loans`, by the date borrowed, the earliest month first.
    solution: |
      SELECT date_trunc('month', borrowed) AS month, count(*) AS loans
      FROM loans
      GROUP BY month
      ORDER BY month
    ordered: true
    hints:
      - You can group by a calculated value.
      - date_trunc('month', borrowed) is the same for every day of a month.
    discussion: >-
      A month with no loans has no rows to group, so it is absent rather than 0. Grouping by the heading works
      here; some databases need the expression repeated.
    also: |
      SELECT year(borrowed) AS year, month(borrowed) AS month, count(*) AS loans
      FROM loans
      GROUP BY 1, 2
      ORDER BY 1, 2

  - id: having
    title: Keen readers
    task: Show the `member_id` and number of `loans` of each member with more than 5 loans.
    solution: |
      SELECT member_id, count(*) AS loans
      FROM loans
      GROUP BY member_id
      HAVING count(*) > 5
    formerly: 6
    hints:
      - The test is about a count, which WHERE cannot see.
      - HAVING comes after GROUP BY.
    discussion: >-
      `WHERE` runs before any counting has been done. That is the only reason why `HAVING` exists.

  - id: where-having
    title: Both filters
    task: >-
      Count only the `loans` borrowed in 2025. Show the `member_id` and total fines of each member whose fines
      on those come to at least 5.
    solution: |
      SELECT member_id, sum(fine) AS fines
      FROM loans
      WHERE year(borrowed) = 2025
      GROUP BY member_id
      HAVING sum(fine) >= 5
    hints:
      - One test is about each loan, and the other about each member.
      - The year goes in WHERE, and the total in HAVING.
    discussion: >-
      `WHERE fine >= 5` would answer another question: it drops the small fines before they can add up.

  - id: filter
    title: Count some of each group
    task: >-
      For each `member_id` in `loans`, show the number of loans, and how many of them had a fine above zero.
    solution: |
      SELECT member_id, count(*) AS loans,
        count(*) FILTER (WHERE fine > 0) AS fined
      FROM loans
      GROUP BY member_id
    hints:
      - WHERE would take rows away from both counts.
      - Add FILTER (WHERE …) after one count, or add up a CASE that gives 1 or 0.
    discussion: >-
      `count(fine > 0)` looks right but counts false as well as true. `FILTER` gives one aggregate a `WHERE` of
      its own.
    also: |
      SELECT member_id, count(*) AS loans,
        sum(CASE WHEN fine > 0 THEN 1 ELSE 0 END) AS fined
      FROM loans
      GROUP BY member_id
