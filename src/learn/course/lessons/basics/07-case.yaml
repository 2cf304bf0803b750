title: Choosing with CASE
text: |
  `CASE` chooses a value for each row. It tries each `WHEN` in turn, and gives the `THEN` of the first that is
  true. If none is, it gives the `ELSE`, or `NULL` if there is no `ELSE`. It closes with `END`.

  The whole thing is one value, so it can go anywhere that a column can: in `SELECT`, in `ORDER BY`, or inside a
  function.
example:
  sql: |
    SELECT title, published,
      CASE
        WHEN published < 1850 THEN 'early'
        WHEN published < 1900 THEN 'middle'
        ELSE 'late'
      END AS period
    FROM books
  text: >-
    A book from 1813 passes both tests, but the first one wins. So the second need not say “and 1850 or later”.
exercises:
  - id: case-two
    title: Two labels
    task: Show the id of each of the `loans`, with `out` if it has not been returned and `back` if it has.
    solution: |
      SELECT id,
        CASE WHEN returned IS NULL THEN 'out' ELSE 'back' END AS status
      FROM loans
    hints:
      - One WHEN and an ELSE are enough.
      - The test is the one for a missing value. Do not forget END.
    discussion: >-
      `WHEN` takes any test that `WHERE` would. The difference is that no row is dropped.

  - id: case-bands
    title: Three bands
    task: >-
      Show each book’s title and its size: `short` under 200 pages, `long` from 400 pages up, and `medium`
      otherwise.
    solution: |
      SELECT title,
        CASE
          WHEN pages < 200 THEN 'short'
          WHEN pages >= 400 THEN 'long'
          ELSE 'medium'
        END AS size
      FROM books
    hints:
      - You need two WHENs and an ELSE.
      - Check the books of exactly 200 and exactly 400 pages.
    discussion: Leaving one band to `ELSE` ensures that no book falls into a gap between the tests.

  - id: case-number
    title: A sale
    task: >-
      Romance `books` get 2 off their price, and the rest stay as they are. Show every title with its sale
      price.
    solution: |
      SELECT title,
        CASE WHEN genre = 'Romance' THEN price - 2 ELSE price END AS sale_price
      FROM books
    hints:
      - THEN and ELSE can hold calculations.
      - Without ELSE, the other books would have no price.
    discussion: >-
      A book with no genre makes the test unknown, which is not true, so it gets the `ELSE`. Testing `genre <>
      'Romance'` first would have given it the discount.
    also: |
      SELECT title,
        price - CASE WHEN genre = 'Romance' THEN 2 ELSE 0 END AS sale_price
      FROM books

  - id: case-order
    title: An order of your own
    task: >-
      Show the title and genre of all the `books`: Poetry first, then all the others. Within each of those two
      parts, sort by title.
    solution: |
      SELECT title, genre
      FROM books
      ORDER BY CASE WHEN genre = 'Poetry' THEN 1 ELSE 2 END, title
    ordered: true
    hints:
      - Give Poetry a low number and everything else a higher one.
      - Put that CASE in ORDER BY, with title as the second key.
    discussion: >-
      You can sort by something that you do not show. This is the usual way to get an order such as small,
      medium, large.
