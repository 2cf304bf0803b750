title: Joining tables
text: |
  Each fact is stored once. A book does not hold its author’s name, only an `author_id`, which is the `id` of a
  row in `authors`.

  `JOIN` puts such rows side by side, and `ON` says which belong together. A row with no partner drops out, and
  a row with three partners appears three times.

  Give each table a short name with `AS`, and write it before a column to say which table you mean.
example:
  sql: |
    SELECT b.title, b.author_id, a.id, a.name
    FROM books AS b
    JOIN authors AS a ON a.id = b.author_id
  text: >-
    The two middle columns are equal in every row: that is the join. An author with several books is repeated.
exercises:
  - id: join
    title: Two tables
    task: Show the title and author’s name of the `books` whose author is from Scotland.
    solution: |
      SELECT b.title, a.name
      FROM books AS b
      JOIN authors AS a ON a.id = b.author_id
      WHERE a.country = 'Scotland'
    hints:
      - The title is in books; the name and country are in authors.
      - Match the book’s author_id with the author’s id.
    discussion: >-
      `ON a.id = b.id` would run too, and pair rows whose numbers only happen to be equal. Always join a key to
      the column that points at it.

  - id: join-three
    title: Three tables
    task: For each of the `loans` that is still out, show the member’s first name and the book’s title.
    solution: |
      SELECT m.first_name, b.title
      FROM loans AS l
      JOIN members AS m ON m.id = l.member_id
      JOIN books AS b ON b.id = l.book_id
      WHERE l.returned IS NULL
    hints:
      - Start from loans, which points at both of the others.
      - Each JOIN has an ON of its own.
    discussion: >-
      Members and books have no direct link; `loans` stands between them. Each loan has one member and one book,
      so the joins repeat nothing.

  - id: join-group
    title: Join, then group
    task: >-
      Show each `genre` that has been borrowed, with its number of `loans`. Books with no genre make one group.
    solution: |
      SELECT b.genre, count(*) AS loans
      FROM loans AS l
      JOIN books AS b ON b.id = l.book_id
      GROUP BY b.genre
    formerly: 8
    hints:
      - After the join there is one row for each loan, with its book beside it.
      - Group those rows by genre.
    discussion: >-
      `count(*)` counts the joined rows, which here are loans. `sum(b.price)` in the same query would add a
      book’s price once for each time that it was borrowed.

  - id: self-join
    title: A table with itself
    task: >-
      `invited_by` holds the id of another member. For each of the `members` who was invited, show their first
      name and that of whoever invited them.
    solution: |
      SELECT m.first_name, host.first_name AS invited_by
      FROM members AS m
      JOIN members AS host ON host.id = m.invited_by
    hints:
      - Use members twice, under two different short names.
      - Match one copy’s invited_by with the other’s id.
    discussion: >-
      Think of the two names as two copies of the table. Members whom nobody invited have no partner, so they
      drop out.
