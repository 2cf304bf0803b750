title: Choosing rows
text: |
  `WHERE` comes after `FROM`, and holds a test. The test is tried on each row, and only the rows for which it is
  true are kept.

  Compare with `=`, `<>` (is not), `<`, `<=`, `>` and `>=`. Numbers are written bare. Text goes in single quotes
  and must match exactly, capitals included: `'Mystery'` is not `'mystery'`.
example:
  sql: |
    SELECT title, published
    FROM books
    WHERE published < 1850
  text: Only the books from before 1850 pass. Change < to >= and run it again to get all the others.
exercises:
  - id: where-text
    title: Match a text
    task: Show the titles of the `books` whose genre is Mystery.
    solution: |
      SELECT title
      FROM books
      WHERE genre = 'Mystery'
    formerly: 1
    hints:
      - The test goes in WHERE, after FROM.
      - >-
        Text takes single quotes: 'Mystery'.
    discussion: >-
      You can test a column that you do not show. Without quotes, `Mystery` would be taken for a column’s name.

  - id: more-than
    title: More than
    task: Show the title and pages of the `books` with more than 300 pages.
    solution: |
      SELECT title, pages
      FROM books
      WHERE pages > 300
    hints:
      - Compare pages with a number.
      - Does a book of exactly 300 pages have more than 300?
    discussion: >-
      One book has exactly 300 pages, so `>` and `>=` give different answers. Mistakes at a boundary are easy to
      miss, because the result looks nearly right.

  - id: at-most
    title: At most
    task: Show the title and price of the `books` that cost at most 6.50.
    solution: |
      SELECT title, price
      FROM books
      WHERE price <= 6.50
    hints:
      - >-
        “At most” takes in the limit itself.
      - The sign for “less than or equal” is <=.
    discussion: >-
      “At most” is `<=`, and “at least” is `>=`. The equals sign always comes second.
    also: |
      SELECT title, price
      FROM books
      WHERE NOT price > 6.50

  - id: where-sum
    title: Test a calculation
    task: Show the titles of the `books` that give you more than 45 pages for each unit of their price.
    solution: |
      SELECT title
      FROM books
      WHERE pages / price > 45
    hints:
      - Either side of a test can be a calculation.
      - Divide pages by price, and compare that with 45.
    discussion: >-
      Arithmetic is done before comparing, so no brackets are needed. Here `/` keeps the fraction; in some
      databases, dividing two whole numbers drops it.
    also: |
      SELECT title
      FROM books
      WHERE pages > 45 * price
