title: Combining tests
text: |
  `AND` needs both tests to be true, `OR` needs at least one, and `NOT` turns a test round. Each side must be a
  whole test: `genre = 'Poetry' OR 'Mystery'` does not work.

  `AND` binds more tightly than `OR`, as multiplying does than adding. When you mix them, use brackets.

  Two short forms help. `genre IN ('Poetry', 'Mystery')` tests against a list. `pages BETWEEN 100 AND 200` tests
  a range, with both ends included.
example:
  sql: |
    SELECT title, genre, price
    FROM books
    WHERE (genre = 'Poetry' OR genre = 'Mystery') AND price < 10
  text: >-
    Take the brackets out and run it again. The price now applies only to mysteries, and a dear book of poems
    slips in.
exercises:
  - id: and
    title: Both at once
    task: Show the titles of the Adventure `books` that cost less than 8.
    solution: |
      SELECT title
      FROM books
      WHERE genre = 'Adventure' AND price < 8
    hints:
      - There are two tests, and both must hold.
      - Join them with AND, not with a comma.
    discussion: Each `AND` can only narrow the result. The order of the two tests makes no difference.

  - id: in
    title: One of a list
    task: Show the name and country of the `authors` from France, India or Japan.
    solution: |
      SELECT name, country
      FROM authors
      WHERE country IN ('France', 'India', 'Japan')
    hints:
      - No author is from all three, so AND would find nobody.
      - IN takes a list of values in brackets.
    discussion: >-
      In English we might say “France and India”, but for one row the test is “or”. `IN` says that without
      repeating the column.
    also: |
      SELECT name, country
      FROM authors
      WHERE country = 'France' OR country = 'India' OR country = 'Japan'

  - id: between
    title: A range
    task: Show the title and year of the `books` published from 1890 to 1900, both years included.
    solution: |
      SELECT title, published
      FROM books
      WHERE published BETWEEN 1890 AND 1900
    hints:
      - The year is in the column published.
      - BETWEEN takes the lower bound first, then AND, then the upper.
    discussion: >-
      `BETWEEN` includes both ends. With the bounds the wrong way round it finds nothing, and gives no error.
    also: |
      SELECT title, published
      FROM books
      WHERE published >= 1890 AND published <= 1900

  - id: brackets
    title: Mix AND with OR
    task: >-
      Show the titles of the `books` that are Romance or Science fiction and, whichever they are, have fewer
      than 300 pages.
    solution: |
      SELECT title
      FROM books
      WHERE (genre = 'Romance' OR genre = 'Science fiction')
        AND pages < 300
    hints:
      - The page limit applies to both genres.
      - Put the two genre tests in brackets, or use IN.
    discussion: >-
      Without brackets, this would mean “any romance, or short science fiction”. `IN` avoids the trap
      altogether.
    also: |
      SELECT title
      FROM books
      WHERE genre IN ('Romance', 'Science fiction') AND pages < 300
