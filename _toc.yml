format: jb-book
root: book/intro
parts:
  - caption: Lessons
    chapters:
      - file: book/primer/channels
      - file: book/punishment/index
        sections:
          - file: book/punishment/model
          - file: book/punishment/policy
          - file: book/punishment/estimation
      - file: book/police/index
        sections:
          - file: book/police/model
          - file: book/police/policy
          - file: book/police/estimation
      - file: book/race_gap/index
        sections:
          - file: book/race_gap/model
          - file: book/race_gap/policy
          - file: book/race_gap/estimation
      - file: book/education/index
        sections:
          - file: book/education/model
          - file: book/education/policy
          - file: book/education/estimation
  - caption: Reference
    chapters:
      - file: book/reference/using
      - file: book/reference/punishment
      - file: book/reference/police
      - file: book/reference/race_gap
      - file: book/reference/education
      - file: book/reference/benchmarks
      - file: book/reference/contributing
