title: crimemodels
author: The crimemodels contributors
copyright: "2026"
only_build_toc_files: true
# only_build_toc_files misses dot-folders, so without ".*" the build would publish .venv.
exclude_patterns: [".*", _build, build, "**/.ipynb_checkpoints"]

# The saved outputs are what the site shows. nbval checks them against the code.
execute:
  execute_notebooks: "off"

parse:
  myst_enable_extensions: [colon_fence, dollarmath]

html:
  home_page_in_navbar: true

sphinx:
  extra_extensions: [crimemodels.web.sphinx, sphinx.ext.autodoc, sphinx.ext.napoleon]
  config:
    autodoc_typehints: none
    napoleon_use_ivar: true
    toc_object_entries: false
    # Every model has its own Params, so that name in a docstring cannot be linked.
    suppress_warnings: [myst.domains, ref.python]
    language: en
    mathjax_path: crimemodels/tex-svg-full.js
    myst_heading_anchors: 2
    nb_ipywidgets_js: {}
    html_title: crimemodels
