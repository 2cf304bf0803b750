title: Missing values
text: |
  `NULL` marks a value that is missing. It is not zero, and it is not an empty text.

  Nothing equals `NULL`, and nothing differs from it either: any comparison with it is *unknown*, and `WHERE`
  keeps only what is true. So test for it with `IS NULL` or `IS NOT NULL`.

  Arithmetic with `NULL` gives `NULL`. `coalesce(a, b)` gives `a`, or `b` where `a` is missing.
example:
  sql: |
    SELECT name, country, country = 'England' AS english, country <> 'England' AS not_english
    FROM authors
  text: >-
    Look at the authors with no country. They are neither English nor not English, so either test would drop
    them.
exercises:
  - id: is-null
    title: Still out
    task: >-
      A loan has no `returned` date until the book comes back. Show the id and `borrowed` date of the `loans`
      that are still out.
    solution: |
      SELECT id, borrowed
      FROM loans
      WHERE returned IS NULL
    hints:
      - You are looking for a missing value.
      - >-
        = NULL is never true. There is a special test.
    discussion: >-
      `returned = NULL` runs without an error and finds nothing, which is why this mistake so often goes unseen.

  - id: is-not-null
    title: Who can be written to
    task: Show the first name and email of the `members` who have an email address.
    solution: |
      SELECT first_name, email
      FROM members
      WHERE email IS NOT NULL
    hints:
      - Keep the rows in which email is not missing.
      - The opposite of IS NULL is IS NOT NULL.
    discussion: >-
      `IS NULL` and `IS NOT NULL` are always either true or false, so between them they cover every row.

  - id: coalesce
    title: Fill the gaps
    task: Show each book’s title and genre, with the text `Unsorted` where it has no genre.
    solution: |
      SELECT title, coalesce(genre, 'Unsorted') AS genre
      FROM books
    hints:
      - Every book stays, so this is no job for WHERE.
      - coalesce gives the first of its arguments that is not NULL.
    discussion: >-
      `coalesce` takes any number of arguments, all of one type. It changes what is shown, not what is stored.

  - id: not-equal
    title: Everything else
    task: Show the titles of all the `books` that are not marked as Adventure, including those with no genre.
    solution: |
      SELECT title
      FROM books
      WHERE genre <> 'Adventure' OR genre IS NULL
    hints:
      - Try genre <> 'Adventure', and see which books go missing.
      - Add a second test for the missing genres, with OR.
    discussion: >-
      `<>` silently drops the rows with `NULL`. `IS DISTINCT FROM` is a “not equal” that treats `NULL` as one
      more value.
    also: |
      SELECT title
      FROM books
      WHERE genre IS DISTINCT FROM 'Adventure'
