title: Changing rows
text: |
  Three statements change a table. Here they work on the course’s own copy of the library, and **Reset** brings
  it back. They never run on your own files.

  - `INSERT INTO t (columns) VALUES (…)` adds rows.
  - `UPDATE t SET column = value WHERE …` changes them.
  - `DELETE FROM t WHERE …` removes them.

  Without `WHERE`, `UPDATE` and `DELETE` act on every row. Try the test in a `SELECT` first. A semicolon ends
  one statement and lets another follow.
example:
  sql: |
    UPDATE members SET town = 'Larkfield' WHERE id = 7;

    SELECT id, first_name, town FROM members
  text: Member 7 had no town, and now has one. The change stays until you reset the data.
exercises:
  - id: insert
    title: Add a row
    task: Add Leo Tolstoy to `authors`, with id 15, country Russia, born in 1828.
    solution: |
      INSERT INTO authors (id, name, country, born)
      VALUES (15, 'Leo Tolstoy', 'Russia', 1828)
    check: |
      SELECT * FROM authors
    hints:
      - List the columns, then the values in the same order.
      - Texts take single quotes; numbers do not.
    discussion: >-
      The list of columns is optional, but it protects you if the table changes. A second row with id 15 would
      be refused, since `id` is the primary key.

  - id: update
    title: Change some rows
    task: Raise the price of all the Poetry `books` by 1.50.
    solution: |
      UPDATE books
      SET price = price + 1.50
      WHERE genre = 'Poetry'
    check: |
      SELECT * FROM books
    hints:
      - The new value can be worked out from the old one.
      - Without WHERE, every book would go up.
    discussion: >-
      On the right of `=`, `price` is the value before the change. Run this twice in a real database, and the
      price goes up twice.

  - id: update-two
    title: Change two columns
    task: >-
      Loan 21 has come back at last. In `loans`, set its `returned` date to 10 May 2025 and its fine to 12.
    solution: |
      UPDATE loans
      SET returned = '2025-05-10', fine = 12
      WHERE id = 21
    check: |
      SELECT * FROM loans
    hints:
      - One UPDATE can set several columns.
      - Separate them with a comma, not with AND.
    discussion: >-
      Choosing the row by its primary key ensures that at most one changes. The count of changed rows is worth a
      glance every time.

  - id: delete
    title: Remove rows
    task: Delete the `authors` who have no `books`.
    solution: |
      DELETE FROM authors
      WHERE id NOT IN (SELECT author_id FROM books)
    check: |
      SELECT * FROM authors
    hints:
      - First write a SELECT that finds them.
      - A subquery works in the WHERE of a DELETE too.
    discussion: >-
      `NOT IN` is safe here because `author_id` is never `NULL`. Deleting an author who has books would leave
      those pointing at nobody; a foreign key makes a database refuse that.
    also: |
      DELETE FROM authors
      WHERE NOT EXISTS (SELECT 1 FROM books WHERE books.author_id = authors.id)
