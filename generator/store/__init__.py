"""What a run keeps on disk: records, the scratch database, the draft of a catalog, the output folder."""
