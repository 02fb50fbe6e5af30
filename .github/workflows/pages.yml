# Makes the edition and publishes its site. This workflow has not been run against GitHub.
name: Publish the catalog

on:
  workflow_dispatch:

permissions:
  contents: read
  pages: write
  id-token: write

concurrency: pages

jobs:
  publish:
    runs-on: ubuntu-latest
    timeout-minutes: 300
    environment:
      name: github-pages
      url: ${{ steps.deployment.outputs.page_url }}
    steps:
      - uses: actions/checkout@v6
      - uses: actions/setup-python@v6
        with:
          python-version: "3.11"
      - id: pages
        uses: actions/configure-pages@v6
      - run: make edition OPTIONS='--site-url "$$SITE_URL"'
        env:
          SITE_URL: ${{ steps.pages.outputs.base_url }}
      - run: .venv/bin/python output/site/downloads/check.py output/site/downloads/list-*.jsonl.gz
      # Recomputing every entry would take longer than a job may.
      - run: .venv/bin/polytope-catalog verify --complete --points ..24
      - run: .venv/bin/polytope-catalog verify --sample 10000
      - uses: actions/upload-pages-artifact@v5
        with:
          path: output/site
      - id: deployment
        uses: actions/deploy-pages@v5
