title: Queries inside queries
text: |
  A query in brackets can stand inside another. If it gives one value, use it like a number. If it gives one
  column, use it as the list after `IN`. `EXISTS (…)` is true if it gives any row at all.

  A subquery may use the columns of the query around it. It is then worked out afresh for each outer row.
example:
  sql: |
    SELECT title, pages
    FROM books
    WHERE pages = (SELECT max(pages) FROM books)
  text: >-
    Select just the text inside the brackets and run it, to see its one value. Unlike LIMIT 1, this keeps every
    book that ties.
exercises:
  - id: above-average
    title: Above average
    task: Show the title and price of the `books` that cost more than the average book.
    solution: |
      SELECT title, price
      FROM books
      WHERE price > (SELECT avg(price) FROM books)
    formerly: 10
    hints:
      - First write a query for the average price.
      - Put it in brackets where the number would go.
    discussion: >-
      Typing the average in by hand would be right only until the next book arrives. The subquery keeps up with
      the data.

  - id: in-subquery
    title: A list from a query
    task: Show the title of each of the `books` that has had a five-star review. Show each book once.
    solution: |
      SELECT title
      FROM books
      WHERE id IN (SELECT book_id FROM reviews WHERE stars = 5)
    hints:
      - First list the book_id of the five-star reviews.
      - Use that list after IN.
    discussion: >-
      A join would repeat a book for each such review. `IN` only asks whether there is one, so it never adds
      rows.
    also: |
      SELECT DISTINCT b.title
      FROM books AS b
      JOIN reviews AS r ON r.book_id = b.id
      WHERE r.stars = 5

  - id: not-exists
    title: Nobody at all
    task: Show the id and first name of the `members` who have never invited anyone.
    solution: |
      SELECT m.id, m.first_name
      FROM members AS m
      WHERE NOT EXISTS (
        SELECT 1 FROM members AS guest WHERE guest.invited_by = m.id
      )
    hints:
      - You want those whose id is nowhere in invited_by.
      - That column holds NULLs, which make NOT IN find nothing. Try NOT EXISTS.
    discussion: >-
      One `NULL` in the list makes `NOT IN` unknown for everybody, since the missing value might be theirs. `NOT
      EXISTS` has no such trap.
    also: |
      SELECT id, first_name
      FROM members
      WHERE id NOT IN (SELECT invited_by FROM members WHERE invited_by IS NOT NULL)

  - id: correlated
    title: The longest of each author
    task: >-
      Show the title and pages of each author’s longest book. If two of an author’s `books` tie, show both.
    solution: |
      SELECT b.title, b.pages
      FROM books AS b
      WHERE b.pages = (
        SELECT max(other.pages) FROM books AS other WHERE other.author_id = b.author_id
      )
    hints:
      - Compare each book with the most pages among its own author’s books.
      - The subquery needs a WHERE that mentions the outer book’s author_id.
    discussion: >-
      This is a *correlated* subquery: its answer depends on the outer row. The two short names are what tell
      the two uses of `books` apart.
