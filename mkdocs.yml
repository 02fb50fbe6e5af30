# After `generate-catalog`, this serves, builds and deploys the catalog in output/.
INHERIT: site_templates/mkdocs.yml
docs_dir: output/site-source
site_dir: site
site_url: !ENV [SITE_URL, null]
