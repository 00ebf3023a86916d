project:
  type: website
  output-dir: _docs

format:
  html:
    theme: [cosmo, styles.scss]
    toc: true
    html-math-method:
      method: katex
      url: https://katex.invalid/ # scripts/build_docs.py points this to the site's own copy
    grid:
      body-width: 900px
      sidebar-width: 240px
      margin-width: 150px
      gutter-width: 1rem

website:
  title: msgp_nb
  description: Fill gaps in maps with error bars that follow the terrain
  search: true
  page-navigation: true
  navbar:
    search: true
  sidebar:
    style: floating
    collapse-level: 1
    contents: auto # scripts/build_docs.py lists the pages here
