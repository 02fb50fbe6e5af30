# Makes the edition and publishes its site. This workflow has not been run against GitHub.
name: Publish the catalog

on:
  workflow_dispatch:

permissions: {}

concurrency: pages

jobs:
  build:
    runs-on: ubuntu-latest
    timeout-minutes: 340
    permissions:
      contents: read
      pages: read
    steps:
      - uses: actions/checkout@v6
      - uses: actions/setup-python@v6
        with:
          python-version: "3.11"
      - id: pages
        uses: actions/configure-pages@v6
      - run: make edition OPTIONS='--site-url "$$SITE_URL" --source-url "$$SOURCE_URL"'
        env:
          SITE_URL: ${{ steps.pages.outputs.base_url }}
          SOURCE_URL: ${{ github.server_url }}/${{ github.repository }}
      - run: printf '%s\n' output/site/downloads/{list,fano}-*.jsonl.gz | xargs -n 1 -P 4 .venv/bin/python output/site/downloads/check.py
      # Recomputing every entry would take longer than a job may.
      - run: .venv/bin/polytope-catalog verify --complete --points ..24
      - run: .venv/bin/polytope-catalog verify --collection smooth --sample 10000
      - run: .venv/bin/polytope-catalog verify --collection fano --sample 500
      - uses: actions/upload-pages-artifact@v5
        with:
          path: output/site
          retention-days: 30  # The default is one day, and a deployment may wait longer for its approval.

  # A job of its own, so that it can run again on the same artifact.
  deploy:
    needs: build
    runs-on: ubuntu-latest
    permissions:
      pages: write
      id-token: write
    environment:
      name: github-pages
      url: ${{ steps.deployment.outputs.page_url }}
    steps:
      - id: deployment
        uses: actions/deploy-pages@v5
