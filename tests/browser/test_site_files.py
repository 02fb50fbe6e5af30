"""The browser reads the data files and the pictures as they were meant."""

import io
import json
import random
from types import SimpleNamespace

import numpy as np
import pytest
from PIL import Image

from generator.site.data.packing import write_packed


@pytest.mark.parametrize("content_type", ["text/javascript", "application/javascript; charset=utf-8"])
def test_a_data_file_of_any_length_is_unpacked_whatever_encoding_the_server_names(content_type, open_page):
    page, files = open_page("browse.html"), {}
    target = SimpleNamespace(edition=page.evaluate("Smooth.index.edition"), write=files.__setitem__)
    for length in (*range(16), 200_000):
        numbers, name = random.Random(length).randbytes(length), f"sample-{length}"
        write_packed(target, name, json.dumps("Kähler", ensure_ascii=False), numbers)
        answer = {"body": files[f"data/{name}.js"], "content_type": content_type}
        page.route(f"**/{name}.js*", lambda route, _, answer=answer: route.fulfill(**answer))
        load = "name => Smooth.files.load(name).then(({ json, bytes }) => [json, bytes.join()])"
        assert page.evaluate(load, name) == ["Kähler", ",".join(map(str, numbers))]


@pytest.mark.parametrize("label", ["S2.9.4", "S3.8.3", "S4.8.1"])
def test_an_svg_shows_what_its_png_does(label, browser, site):
    with browser.new_context(viewport={"width": 480, "height": 360}, device_scale_factor=1000 / 480) as context:
        (page := context.new_page()).goto((site / "polytopes" / f"{label}.svg").as_uri())
        files = io.BytesIO(page.screenshot()), site / "polytopes" / f"{label}.png"
    drawn, published = (np.asarray(Image.open(file).convert("L").reduce(10), int) for file in files)
    assert published.min() < 100
    assert np.abs(drawn - published).max() < 35
