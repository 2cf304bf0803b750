title: Choosing columns
text: |
  A database keeps its facts in **tables**. Each row is one thing, such as a book, and each column is one fact
  about it, such as its price. This course uses a small lending library with five tables.

  A **query** asks for a new table. `SELECT` lists the columns that you want, with commas between them, and
  `FROM` names the table. `SELECT *` means every column. A query never changes anything, so you can try whatever
  you like.

  A column can also be worked out, with `+`, `-`, `*` and `/`. `AS` gives it a heading.
example:
  sql: |
    SELECT title, pages, pages / 40 AS hours_to_read
    FROM books
  text: >-
    Each book gives one row. The third column is not stored anywhere: it is worked out for each row, at 40 pages
    an hour.
exercises:
  - id: every-column
    title: Look at a table
    task: Show every column of every row in `authors`.
    solution: |
      SELECT *
      FROM authors
    hints:
      - You need two words of SQL, SELECT and FROM.
      - A star after SELECT stands for all the columns.
    discussion: >-
      `SELECT *` is the quickest way to meet a table. In a query that you will keep, name the columns, so that
      it does not change when the table gains one.
    also: |
      SELECT id, name, country, born
      FROM authors

  - id: two-columns
    title: Choose columns
    task: Show the title and price of all the `books`.
    solution: |
      SELECT title, price
      FROM books
    formerly: 0
    hints:
      - Name the columns after SELECT.
      - Put a comma between the two names, and none after the last.
    discussion: >-
      The comma matters. Without it, `SELECT title price` shows the titles under the heading “price”, and no
      error warns you.

  - id: arithmetic
    title: Work out a column
    task: A lost book costs its price plus a fee of 3. Show each book’s title and what it costs to lose it.
    solution: |
      SELECT title, price + 3 AS cost
      FROM books
    hints:
      - A column in the result can be a sum.
      - Write price + 3 where you would write a column’s name.
    discussion: The sum is done once for each row, and the table stays as it was. `AS cost` only sets the heading.

  - id: distinct
    title: Drop repeats
    task: List each `genre` in `books` once. Some books have none; that counts as one entry too.
    solution: |
      SELECT DISTINCT genre
      FROM books
    formerly: 3
    hints:
      - Selecting genre gives a row for each book, with many repeats.
      - One word straight after SELECT drops repeated rows.
    discussion: >-
      `DISTINCT` applies to the whole row: with two columns, you get each different pair. The empty entry is
      `NULL`, which has a lesson of its own.
    also: |
      SELECT genre
      FROM books
      GROUP BY genre
