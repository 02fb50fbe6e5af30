# Generates the catalog and publishes its site. This workflow has not been run against GitHub.
name: Publish the catalog

on:
  workflow_dispatch:
    inputs:
      limit:
        description: The largest number of lattice points
        default: "50"

permissions:
  contents: read
  pages: write
  id-token: write

concurrency: pages

jobs:
  publish:
    runs-on: ubuntu-latest
    environment:
      name: github-pages
      url: ${{ steps.deployment.outputs.page_url }}
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: "3.11"
      - id: pages
        uses: actions/configure-pages@v5
      - run: pip install --constraint requirements.lock .
      - run: generate-catalog --limit "$LIMIT" --site-url "$SITE_URL"
        env:
          LIMIT: ${{ inputs.limit }}
          SITE_URL: ${{ steps.pages.outputs.base_url }}
      - run: polytope-catalog verify
      - uses: actions/upload-pages-artifact@v3
        with:
          path: output/site
      - id: deployment
        uses: actions/deploy-pages@v4
