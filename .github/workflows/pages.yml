# Generates the catalog and publishes its site. This workflow has not been run against GitHub.
name: Publish the catalog

on:
  workflow_dispatch:
    inputs:
      limit:
        description: The largest number of lattice points
        default: "100"

permissions:
  contents: read
  pages: write
  id-token: write

concurrency: pages

jobs:
  publish:
    runs-on: ubuntu-latest
    timeout-minutes: 180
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
      - run: pip install --constraint requirements.lock .
      - run: generate-catalog --limit "$LIMIT" --site-url "$SITE_URL"
        env:
          LIMIT: ${{ inputs.limit }}
          SITE_URL: ${{ steps.pages.outputs.base_url }}
      # All of a large catalog would take longer than a job may.
      - run: polytope-catalog verify --complete --points ..24
      - run: polytope-catalog verify --sample 10000
      - uses: actions/upload-pages-artifact@v5
        with:
          path: output/site
      - id: deployment
        uses: actions/deploy-pages@v5
