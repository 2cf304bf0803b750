title: Working with text
text: |
  `||` joins texts. Functions change them: `upper`, `lower`, `trim`, `length`, `left(text, n)` and
  `split_part(text, separator, n)`. A function takes its arguments in brackets, and can stand wherever a column
  can.

  `LIKE` tests against a pattern, in which `%` stands for any run of characters and `_` for exactly one. It
  minds capitals; `ILIKE` does not.
example:
  sql: |
    SELECT title, upper(left(title, 3)) AS shelf_mark
    FROM books
    WHERE title LIKE '%World%'
  text: >-
    Functions nest, and the inner one runs first. With % on both sides, the word may be anywhere in the title.
exercises:
  - id: concat
    title: Join texts
    task: >-
      Show the full name of each of the `members` in one column: first name, a space, last name.
    solution: |
      SELECT first_name || ' ' || last_name AS name
      FROM members
    hints:
      - There are three pieces, and the space is one of them.
      - Join them with ||, and write the space as ' '.
    discussion: >-
      `||` gives `NULL` if any piece is missing. `concat` and `concat_ws` skip missing pieces instead.
    also: |
      SELECT concat_ws(' ', first_name, last_name) AS name
      FROM members

  - id: like
    title: Starts with
    task: Show the titles of the `books` that begin with the word “The”, followed by a space.
    solution: |
      SELECT title
      FROM books
      WHERE title LIKE 'The %'
    hints:
      - >-
        = needs the whole text. A pattern needs LIKE.
      - Put % only where any text may stand.
    discussion: >-
      The space keeps out a title such as “Theory”. A pattern must match the whole text, so with no `%` in front
      it is tied to the start.
    also: |
      SELECT title
      FROM books
      WHERE starts_with(title, 'The ')

  - id: ilike
    title: Search in any case
    task: Show the titles of the `books` that contain “island”, in capitals or not.
    solution: |
      SELECT title
      FROM books
      WHERE title ILIKE '%island%'
    hints:
      - The word may be anywhere in the title.
      - LIKE minds capitals. It has a twin that does not.
    discussion: Not every database has `ILIKE`. Lowering the text first works in all of them.
    also: |
      SELECT title
      FROM books
      WHERE lower(title) LIKE '%island%'

  - id: split
    title: Take a text apart
    task: >-
      List each different email domain of the `members` once. The domain is what follows the @. Leave out
      members with no email.
    solution: |
      SELECT DISTINCT split_part(email, '@', 2) AS domain
      FROM members
      WHERE email IS NOT NULL
    hints:
      - split_part cuts a text at a separator, and gives the piece that you ask for.
      - You need the second piece, DISTINCT, and a test for NULL.
    discussion: >-
      `DISTINCT` looks at the finished values, so it works on calculated columns too. Pieces are counted from 1.
