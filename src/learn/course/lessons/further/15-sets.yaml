title: Stacking results
text: |
  A join puts tables side by side. Set operations put one result under another, so both must have the same
  number of columns, of matching types.

  - `UNION ALL` keeps every row of both.
  - `UNION` does the same, then drops repeats.
  - `INTERSECT` keeps the rows that are in both.
  - `EXCEPT` keeps the rows of the first that are not in the second.

  One `ORDER BY` at the end sorts the whole.
example:
  sql: |
    SELECT name, 'author' AS role FROM authors
    UNION ALL
    SELECT first_name || ' ' || last_name, 'member' FROM members
    ORDER BY name
  text: The headings come from the first query. A fixed text in each part records where a row came from.
exercises:
  - id: union
    title: In either
    task: List each `member_id` that appears in `loans`, in `reviews` or in both, once.
    solution: |
      SELECT member_id FROM loans
      UNION
      SELECT member_id FROM reviews
    hints:
      - Write one query for each table.
      - Stack them with the operation that drops repeats.
    discussion: >-
      `UNION` drops all repeats, also those within one of its parts. That suits a list of who; it would ruin a
      list of payments.

  - id: union-all
    title: A diary
    task: >-
      Make a diary from `loans`. Each loan gives a row with its `borrowed` date and the text `out`. Each
      returned loan also gives a row with its `returned` date and the text `in`.
    solution: |
      SELECT borrowed AS day, 'out' AS event FROM loans
      UNION ALL
      SELECT returned, 'in' FROM loans WHERE returned IS NOT NULL
    hints:
      - Both parts read loans, and the second needs a WHERE.
      - Two books can go out on one day, and both rows must stay.
    discussion: >-
      Plain `UNION` would merge two loans on the same day into one, and nothing would tell you. Use `UNION ALL`
      unless you mean to drop repeats.

  - id: intersect
    title: In both
    task: List each `book_id` that was borrowed both in 2024 and in 2025, once.
    solution: |
      SELECT book_id FROM loans WHERE year(borrowed) = 2024
      INTERSECT
      SELECT book_id FROM loans WHERE year(borrowed) = 2025
    hints:
      - No single loan is in both years, so AND finds nothing.
      - List each year’s books, and keep what the lists share.
    discussion: >-
      `WHERE` sees one row at a time, and this question is about two rows of the same book. Grouping can answer
      it too.
    also: |
      SELECT book_id
      FROM loans
      WHERE year(borrowed) IN (2024, 2025)
      GROUP BY book_id
      HAVING count(DISTINCT year(borrowed)) = 2

  - id: except
    title: In one only
    task: >-
      Whom could we ask for a review? List each pair of `member_id` and `book_id` that is in `loans` but not in
      `reviews`, once.
    solution: |
      SELECT member_id, book_id FROM loans
      EXCEPT
      SELECT member_id, book_id FROM reviews
    hints:
      - Select the same two columns, in the same order, from each table.
      - Take the second result away from the first.
    discussion: >-
      `EXCEPT` compares whole rows, and its order matters: the other way round, it finds reviews of books that
      the reviewer never borrowed.
