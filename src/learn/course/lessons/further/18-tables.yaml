title: Creating and changing tables
text: |
  `CREATE TABLE` names a table and its columns, each with a type: `INTEGER`, `DECIMAL(6, 2)`, `TEXT`, `DATE` or
  `BOOLEAN`. Rules can follow a type. `NOT NULL` forbids missing values, and `PRIMARY KEY` also forbids repeats.

  `CREATE TABLE … AS` stores a query’s rows as they are now. `CREATE VIEW … AS` stores the query itself, so it
  is always up to date. `ALTER TABLE` adds, renames or drops a column, and `DROP TABLE` removes a table.
example:
  sql: |
    CREATE OR REPLACE TABLE shelves (id INTEGER PRIMARY KEY, label TEXT NOT NULL);

    INSERT INTO shelves VALUES (1, 'By the door'), (2, 'Upstairs');

    SELECT * FROM shelves
  text: >-
    Change the 2 to a 1, or a label to NULL, and run it again: the table refuses the rows.
exercises:
  - id: create
    title: A new table
    task: >-
      Create a table `events` with three columns: `id`, a whole number and the primary key; `title`, a text that
      may not be missing; and `held_on`, a date that may be.
    solution: |
      CREATE TABLE events (
        id INTEGER PRIMARY KEY,
        title TEXT NOT NULL,
        held_on DATE
      )
    check: |
      SELECT lower(column_name) AS name,
        CASE WHEN data_type LIKE '%INT%' THEN 'whole number' ELSE data_type END AS type, is_nullable AS may_be_missing,
        column_name IN (
          SELECT unnest(constraint_column_names) FROM duckdb_constraints()
          WHERE database_name = current_database() AND lower(table_name) = 'events' AND constraint_type = 'PRIMARY KEY'
        ) AS is_key
      FROM information_schema.columns
      WHERE table_catalog = current_database() AND lower(table_name) = 'events'
    hints:
      - The columns go in brackets, with commas between them.
      - Each is a name, then a type, then any rule.
    discussion: >-
      A rule in the table holds for everyone who ever writes to it. That is far safer than hoping that each of
      them will check.

  - id: create-as
    title: A table from a query
    task: >-
      Create a table `short_books` that holds the `title` and `pages` of the `books` with fewer than 200 pages.
    solution: |
      CREATE TABLE short_books AS
      SELECT title, pages
      FROM books
      WHERE pages < 200
    check: |
      SELECT * FROM short_books
    hints:
      - Write the SELECT first.
      - Put CREATE TABLE, the name and AS before it.
    discussion: >-
      The new table takes its columns and types from the query. It is a snapshot: later changes to `books` do
      not reach it.

  - id: view
    title: A view
    task: >-
      Create a view `books_out` that always shows the `id` and `book_id` of the `loans` that have not been
      returned.
    solution: |
      CREATE VIEW books_out AS
      SELECT id, book_id
      FROM loans
      WHERE returned IS NULL
    check: |
      SELECT *, EXISTS (FROM duckdb_views() WHERE database_name = current_database() AND lower(view_name) = 'books_out') AS is_a_view
      FROM books_out
    hints:
      - It is written like a table made from a query.
      - Use VIEW in place of TABLE.
    discussion: >-
      A view holds no rows; its query runs each time that you select from it. It is a good home for a definition
      that everyone should share.

  - id: alter
    title: Add a column
    task: >-
      Add a BOOLEAN column `is_long` to `books`. Then fill it: true for books of at least 400 pages, and false
      for the rest.
    solution: |
      ALTER TABLE books ADD COLUMN is_long BOOLEAN;

      UPDATE books SET is_long = pages >= 400
    check: |
      SELECT id, title, pages, is_long FROM books
    hints:
      - You need two statements, with a semicolon between them.
      - A test is itself true or false, so UPDATE can store it.
    discussion: >-
      A new column starts as `NULL`, so setting only the long books would leave the rest unknown rather than
      false. A stored copy goes stale when `pages` changes; a view would not.
    also: |
      ALTER TABLE books ADD COLUMN is_long BOOLEAN DEFAULT false;

      UPDATE books SET is_long = true WHERE pages >= 400
