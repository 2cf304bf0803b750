title: Keeping rows with no match
text: |
  `LEFT JOIN` keeps every row of the first table. Where a row has no partner, the second table’s columns are
  `NULL`. That lets you find what is missing, and count zeros.

  It has two traps. `count(*)` counts an unmatched row as 1, so count a column of the second table instead. And
  a test on the second table in `WHERE` throws the unmatched rows away again, so put that test in `ON`.
example:
  sql: |
    SELECT a.name, b.title
    FROM authors AS a
    LEFT JOIN books AS b ON b.author_id = a.id
    WHERE a.country = 'France'
  text: >-
    The library has nothing by George Sand, but she is still listed. Remove the word LEFT and she disappears.
exercises:
  - id: never-borrowed
    title: Find what is missing
    task: Show the titles of the `books` that have never been borrowed.
    solution: |
      SELECT b.title
      FROM books AS b
      LEFT JOIN loans AS l ON l.book_id = b.id
      WHERE l.id IS NULL
    formerly: 9
    hints:
      - Keep all the books, whether or not they have a loan.
      - Then keep the rows in which the loan’s id is NULL.
    discussion: >-
      Test a column that a real loan always has, such as its `id`. `l.returned IS NULL` would also find the
      books that are out now.
    also: |
      SELECT title
      FROM books AS b
      WHERE NOT EXISTS (SELECT 1 FROM loans AS l WHERE l.book_id = b.id)

  - id: count-zero
    title: Count down to zero
    task: Show the name of every one of the `authors`, with their number of `books`, even if that is 0.
    solution: |
      SELECT a.name, count(b.id) AS books
      FROM authors AS a
      LEFT JOIN books AS b ON b.author_id = a.id
      GROUP BY a.id, a.name
    hints:
      - A plain JOIN would lose an author with no books.
      - count(*) would give that author 1. Count a column of books.
    discussion: >-
      An author with no books still has one row after the join. `count(b.id)` sees only `NULL` there, and gives
      0.

  - id: sum-zero
    title: Totals with zeros
    task: >-
      Show the id of every one of the `members`, with the total of their fines. Show 0 for those who have never
      borrowed.
    solution: |
      SELECT m.id, coalesce(sum(l.fine), 0) AS fines
      FROM members AS m
      LEFT JOIN loans AS l ON l.member_id = m.id
      GROUP BY m.id
    hints:
      - Start from members, so that nobody is lost.
      - The sum of nothing is NULL. Turn that into 0.
    discussion: >-
      `count` is the only common aggregate that gives 0 for nothing; the others give `NULL`. Grouping by id
      keeps two members of the same name apart.

  - id: on-or-where
    title: ON or WHERE
    task: >-
      Show the title of every one of the `books`, with its number of five-star `reviews`, even if that is 0.
    solution: |
      SELECT b.title, count(r.id) AS five_stars
      FROM books AS b
      LEFT JOIN reviews AS r ON r.book_id = b.id AND r.stars = 5
      GROUP BY b.id, b.title
    hints:
      - WHERE stars = 5 would drop the books that have no such review.
      - Add the test to ON, with AND.
    discussion: >-
      `ON` decides what counts as a match, and `WHERE` decides which rows survive. With a plain `JOIN` they come
      to the same; with `LEFT JOIN` they do not.
    also: |
      SELECT b.title, count(*) FILTER (WHERE r.stars = 5) AS five_stars
      FROM books AS b
      LEFT JOIN reviews AS r ON r.book_id = b.id
      GROUP BY b.id, b.title
