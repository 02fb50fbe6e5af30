# The settings of the site. The root mkdocs.yml and `polytope-catalog render` both inherit them.
site_name: Smooth lattice polytopes
site_description: All smooth lattice polytopes with few lattice points, up to lattice equivalence.
copyright: Normals are inner. Volumes are normalized, so the unit simplex has volume 1.
use_directory_urls: false
theme:
  name: material
  font: false
  logo: assets/logo.svg
  favicon: assets/logo.svg
  features: [navigation.tabs]
  palette:
    - media: "(prefers-color-scheme: light)"
      scheme: default
      primary: custom
      accent: custom
      toggle: {icon: material/weather-night, name: Switch to the dark theme}
    - media: "(prefers-color-scheme: dark)"
      scheme: slate
      primary: custom
      accent: custom
      toggle: {icon: material/weather-sunny, name: Switch to the light theme}
plugins:
  - search: {separator: '[\s\-–—]+'}
  - offline
markdown_extensions:
  - tables
  - attr_list
  - pymdownx.superfences
  - pymdownx.highlight: {use_pygments: false}
  - toc: {permalink: false}
extra:
  polyfills: [assets/vendor/iframe-worker/shim.js]
extra_css: [assets/theme.css, assets/catalog.css]
extra_javascript:
  - assets/js/theme.js
  - assets/js/every-page/place.js
  - assets/js/every-page/search.js
  - assets/js/every-page/site-address.js
  - assets/js/every-page/wide-tables.js
nav:
  - Home: index.md
  - Browse: browse.md
  - Identify: identify.md
  - Polygons: polygons.md
  - Polytopes: polytopes.md
  - Fano: fano.md
  - Findings: findings.md
  - Downloads: downloads.md
  - Definitions: definitions.md
  - Method: method.md
  - Reliability: reliability.md
  - Manual: manual/index.md
# A page in the navigation is listed on every other page, which thousands of polytopes must not be.
not_in_nav: |
  /polytopes/
  /polygons-*.md
  /polytopes-*.md
  /fano-dim*.md
  /fans/
  /manual/
  /entry.md
  /fan.md
