title: Sorting and limiting
text: |
  Rows have no order of their own. They may seem to come the same way each time, but only `ORDER BY` promises
  it. It sorts from low to high, or with `DESC`, from high to low.

  Give it several columns, with commas, and each later one settles the ties of those before it.

  `LIMIT 5` keeps the first five rows, and `OFFSET 5` skips five. Both come last, and mean little without `ORDER
  BY`.
example:
  sql: |
    SELECT title, pages
    FROM books
    ORDER BY pages DESC
    LIMIT 3
  text: All the books are sorted first, and only then cut to three. That makes them the three longest.
exercises:
  - id: sort
    title: Sort
    task: Show the name and year of birth of all the `authors`, the earliest born first.
    solution: |
      SELECT name, born
      FROM authors
      ORDER BY born
    ordered: true
    hints:
      - Sorting is the job of ORDER BY.
      - Low to high is what you get if you say nothing more.
    discussion: >-
      `ASC`, for ascending, is assumed. Authors born in the same year could come in either order.

  - id: top
    title: The top five
    task: Show the title and price of the five dearest `books`, dearest first.
    solution: |
      SELECT title, price
      FROM books
      ORDER BY price DESC
      LIMIT 5
    ordered: true
    formerly: 2
    hints:
      - Sort first, then cut.
      - DESC goes after the column, and LIMIT at the very end.
    discussion: >-
      If the fifth and sixth books cost the same, `LIMIT` would keep one and say nothing of the other. The
      lesson on windows shows how to keep ties.

  - id: two-keys
    title: Settle ties
    task: >-
      Show the title and price of all the `books`, cheapest first. Put books of the same price in alphabetical
      order.
    solution: |
      SELECT title, price
      FROM books
      ORDER BY price, title
    ordered: true
    hints:
      - ORDER BY takes more than one column.
      - Separate them with a comma. AND means something else.
    discussion: >-
      The second key matters only where the first ties. Each key has its own direction: `DESC` after one does
      not affect the other.

  - id: offset
    title: The second page
    task: >-
      A catalogue lists titles alphabetically, ten to a page. Show the titles on its second page, in order.
    solution: |
      SELECT title
      FROM books
      ORDER BY title
      LIMIT 10 OFFSET 10
    ordered: true
    hints:
      - The second page holds rows 11 to 20.
      - OFFSET says how many rows to skip.
    discussion: >-
      `OFFSET` counts the rows skipped, so page one has an offset of 0. Paging is only reliable if the order
      leaves no ties.
