title: Naming steps with WITH
text: |
  `WITH name AS (…)` gives a query a name, and the query that follows can use it like a table. This is called a
  common table expression, or CTE. Write several with commas between them; each can use those before it.

  It lets you build an answer in steps, and check each one. It is also the way to aggregate twice, and to add
  things up *before* a join can repeat them.
example:
  sql: |
    WITH per_book AS (
      SELECT book_id, count(*) AS loans
      FROM loans
      GROUP BY book_id
    )
    SELECT max(loans) AS most_loans
    FROM per_book
  text: max(count(*)) is not allowed. Here the first step counts, and the second takes the highest count.
exercises:
  - id: average-count
    title: An average of counts
    task: Among the members who have borrowed anything, what is the average number of `loans` each?
    solution: |
      WITH per_member AS (
        SELECT member_id, count(*) AS loans
        FROM loans
        GROUP BY member_id
      )
      SELECT avg(loans) AS average
      FROM per_member
    hints:
      - First count the loans of each member.
      - Name that query with WITH, then average its counts.
    discussion: >-
      Members with no loans are not in `loans`, so they do not pull the average down. Whether they should is
      part of the question.
    also: |
      SELECT count(*) / count(DISTINCT member_id) AS average
      FROM loans

  - id: most-with-ties
    title: The most, with ties
    task: Show the title of the book with the most `loans`. If several tie, show them all.
    solution: |
      WITH counted AS (
        SELECT book_id, count(*) AS loans
        FROM loans
        GROUP BY book_id
      )
      SELECT b.title
      FROM counted AS c
      JOIN books AS b ON b.id = c.book_id
      WHERE c.loans = (SELECT max(loans) FROM counted)
    hints:
      - Name a query that counts each book’s loans.
      - >-
        Use it twice: once for its rows, and once for its highest count.
    discussion: >-
      A named step can be used more than once. `ORDER BY … LIMIT 1` is shorter, but on the day of a tie it would
      hide a winner.

  - id: fan-out
    title: Two counts at once
    task: >-
      For each of the `books` that has both `loans` and `reviews`, show its title, its number of loans and its
      number of reviews.
    solution: |
      WITH lent AS (
        SELECT book_id, count(*) AS loans FROM loans GROUP BY book_id
      ), rated AS (
        SELECT book_id, count(*) AS reviews FROM reviews GROUP BY book_id
      )
      SELECT b.title, lent.loans, rated.reviews
      FROM books AS b
      JOIN lent ON lent.book_id = b.id
      JOIN rated ON rated.book_id = b.id
    hints:
      - Joining both tables at once pairs every loan with every review.
      - Count each table in a step of its own, and join the counts.
    discussion: >-
      Four loans and three reviews join into twelve rows, and both counts come out as 12. Counting distinct ids
      also mends that, but nothing so simple mends a sum.
    also: |
      SELECT b.title, count(DISTINCT l.id) AS loans, count(DISTINCT r.id) AS reviews
      FROM books AS b
      JOIN loans AS l ON l.book_id = b.id
      JOIN reviews AS r ON r.book_id = b.id
      GROUP BY b.id, b.title

  - id: histogram
    title: Count the counts
    task: >-
      How many authors have one book here, how many have two, and so on? Using `books`, show each number of
      books with its number of authors, fewest books first.
    solution: |
      WITH per_author AS (
        SELECT author_id, count(*) AS books
        FROM books
        GROUP BY author_id
      )
      SELECT books, count(*) AS authors
      FROM per_author
      GROUP BY books
      ORDER BY books
    ordered: true
    hints:
      - You will group twice.
      - First by author, then by the count that you got.
    discussion: >-
      What was a figure in the first step is a category in the second. This gives a distribution, which often
      says more than an average.
