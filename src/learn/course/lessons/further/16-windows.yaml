title: Window functions
text: |
  `GROUP BY` merges rows. A **window function** looks at other rows and leaves each one where it is. You can
  tell it by `OVER (…)`.

  Inside the brackets, `PARTITION BY` says which rows belong together, and `ORDER BY` lines them up. An
  aggregate with an order becomes a running figure.

  `row_number()` numbers the rows, `rank()` gives ties the same number, and `lag(x)` fetches `x` from the row
  before. Windows are worked out after `WHERE`, so to test one, use `QUALIFY` or a CTE.
example:
  sql: |
    SELECT title, price,
      row_number() OVER (ORDER BY price) AS number,
      rank() OVER (ORDER BY price) AS rank,
      dense_rank() OVER (ORDER BY price) AS dense
    FROM books
    ORDER BY number
  text: Find two books of the same price, and see how each function treats them and the book that follows.
exercises:
  - id: window-average
    title: Beside the average
    task: >-
      Show each book’s title and pages, and beside them the average pages of all the `books` by the same author.
    solution: |
      SELECT title, pages,
        avg(pages) OVER (PARTITION BY author_id) AS author_average
      FROM books
    hints:
      - Every book keeps its row, so do not group.
      - Put OVER (PARTITION BY …) after avg.
    discussion: >-
      The partition does what `GROUP BY` would, but the figure is written on every row of the group. An empty
      `OVER ()` takes in all the rows.

  - id: rank
    title: Rank within a group
    task: >-
      Show the genre and title of all the `books`, with each one’s rank by price within its genre. The dearest
      is 1. Ties share a rank and leave a gap, as in 1, 2, 2, 4.
    solution: |
      SELECT genre, title,
        rank() OVER (PARTITION BY genre ORDER BY price DESC) AS place
      FROM books
    formerly: 11
    hints:
      - The window needs both a partition and an order.
      - Of the three numbering functions, only one leaves gaps.
    discussion: >-
      `row_number()` would put one of two equal books ahead for no reason, and perhaps the other one tomorrow.
      The `ORDER BY` inside the window does not sort the result.

  - id: running-total
    title: A running total
    task: >-
      For each of the `loans` with a fine above zero, show its id, its fine and the running total of those
      fines, taking the loans in order of id.
    solution: |
      SELECT id, fine,
        sum(fine) OVER (ORDER BY id) AS so_far
      FROM loans
      WHERE fine > 0
    hints:
      - It is sum, with a window.
      - An ORDER BY inside the window makes it add up only the rows so far.
    discussion: >-
      The rows that are added up for one row are its *frame*. By default that runs from the first row to this
      one and any that tie with it, so order by something unique.

  - id: lag
    title: The row before
    task: >-
      For each of the `loans`, show its id and the number of days since the same member’s previous loan, or NULL
      for their first. Order a member’s loans by `borrowed`, then by id.
    solution: |
      SELECT id,
        borrowed - lag(borrowed) OVER (PARTITION BY member_id ORDER BY borrowed, id) AS days
      FROM loans
    hints:
      - lag(borrowed) gives the date in the row before.
      - Partition by member, and subtract that date from this one.
    discussion: >-
      `lag` never reaches across a partition’s edge, so each member starts with `NULL`. `lead` looks the other
      way.

  - id: top-per-group
    title: The latest of each
    task: >-
      Show the `member_id` and `book_id` of each member’s latest loan. If a member has two `loans` on that day,
      take the one with the higher id.
    solution: |
      SELECT member_id, book_id
      FROM loans
      QUALIFY row_number() OVER (PARTITION BY member_id ORDER BY borrowed DESC, id DESC) = 1
    hints:
      - Number each member’s loans, starting from the latest.
      - Keep number 1. WHERE cannot see a window, but QUALIFY can.
    discussion: >-
      This pattern answers every “top N for each” question. Many databases lack `QUALIFY`; there, number the
      rows in a CTE and filter that.
    also: |
      WITH numbered AS (
        SELECT member_id, book_id,
          row_number() OVER (PARTITION BY member_id ORDER BY borrowed DESC, id DESC) AS n
        FROM loans
      )
      SELECT member_id, book_id
      FROM numbered
      WHERE n = 1
