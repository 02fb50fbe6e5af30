"""What the scripts need to know before they load any entry, and the templates that they fill."""

import json
from typing import Any

from catalog import limits
from catalog.fields.record import FANO_FIELDS, FIELDS, STORED_FIELDS, TOO_LARGE_TO_STORE
from catalog.fields.values import json_text
from catalog.geometry.toric.fano import THREEFOLDS
from catalog.storage.file_reader import FileReader
from catalog.version import RELEASE_YEAR, __version__
from catalog.writing.drawing import picture
from catalog.writing.drawing.view import into_space
from catalog.writing.exports import FORMATS
from generator.site import contents
from generator.site.builder import TEMPLATES
from generator.site.data import chunks
from generator.site.data.packing import write_packed
from generator.site.data.ranks import CHUNK_SIZE, SHARD_SIZE, Ranks
from generator.site.target import Target


def write_index(reader: FileReader, target: Target, ranks: Ranks, first_vertices: list[str]) -> None:
    """Write the fields, the counts, the limits and the styles; the start of each shard; and the shared templates."""
    index: dict[str, Any] = {
        "version": __version__,
        "edition": target.edition,
        "year": RELEASE_YEAR,
        "sourceUrl": target.settings.source_url,
        "url": target.settings.address(""),
        "fields": {
            name: f._replace(exact=None, spelled=None, flag=f.option)._asdict() for name, f in FANO_FIELDS.items()
        },
        "computedFields": [name for name in FIELDS if name not in FANO_FIELDS],
        "threefolds": THREEFOLDS,
        "limits": {d: held.limit for d, held in reader.coverage.items()},
        "counts": ranks.counts,
        "fano": {
            "counts": reader.fano_counts,
            "start": ranks.fano_start,
            "ownFields": [name for name in FANO_FIELDS if name not in STORED_FIELDS],
            "tooLarge": TOO_LARGE_TO_STORE,
        },
        "pageLimits": target.page_limits,
        "shardSize": SHARD_SIZE,
        "chunkSize": CHUNK_SIZE,
        "wideFields": chunks.WIDE,
        "hasWideColumns": [chunks.has_wide_columns(ranks, chunk) for chunk in ranks.chunks()],
        "inputLimits": {name: value for name, value in vars(limits).items() if name.isupper()},
        "intoSpace": {d: into_space(d).tolist() for d in range(3, limits.MAX_DIMENSION + 1)},
        "formats": {
            name: {key: getattr(form, key) for key in ("title", "suffix", "template", "of_fan")}
            for name, form in FORMATS.items()
        },
        "contents": contents.FORMAT_NAMES,
        "style": {
            "frame": [picture.WIDTH, picture.HEIGHT, picture.MARGIN],
            "ink": picture.INK,
            "face": picture.FACE_COLOUR,
            "strokes": {name: stroke._asdict() for name, stroke in picture.STROKES.items()},
            "dots": {name: mark._asdict() for name, mark in picture.DOTS.items()},
        },
    }
    target.write("data/index.js", f"Smooth.index = {json_text(index)};\n")
    write_packed(target, "shard-starts", f"[{','.join(first_vertices)}]")
    files = sorted([*(TEMPLATES / "exports").iterdir(), *(TEMPLATES / "pages").glob("*.html")])
    write_packed(target, "templates", json.dumps({path.name: path.read_text(encoding="utf-8") for path in files}))
