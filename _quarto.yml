project:
  type: website
  output-dir: _docs

format:
  html:
    theme: [cosmo, styles.scss]
    toc: true
    html-math-method: mathml # Browsers draw it themselves, so formulas need no connection
    grid:
      body-width: 900px
      sidebar-width: 240px
      margin-width: 150px
      gutter-width: 1rem

website:
  title: msgp_nb
  description: Fill gaps in maps with error bars that follow the terrain
  search: true
  navbar:
    search: true
  sidebar:
    style: floating
    collapse-level: 1
    contents: auto # scripts/build_docs.py lists the pages here, in the order of their numbers
