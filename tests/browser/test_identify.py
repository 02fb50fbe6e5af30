"""The page and the Python code give the same answers."""

import json
import random
import re

from playwright.sync_api import expect

from catalog import InputError
from catalog.any_polytope.identify import identify_points
from catalog.reading.polytopes import read_polytopes
from catalog.reading.text import clean
from catalog.storage.file_reader import FileReader
from catalog.writing.exports import FORMATS
from tests.helpers import DATA, INPUT_CASES, NOTATIONS, scrambled

REFERRAL = "polytope-catalog identify"
KEYS = ("smooth", "dimension", "label", "normal_form", "matrix", "translation", "n_lattice_points", "reason")
ASK = """async (texts) => {
    const answers = [];
    for (const text of texts) answers.push(await Smooth.identify(text).catch((error) => {
        if (error instanceof Smooth.InputError) return { error: error.message };
        throw error;
    }));
    return JSON.stringify(answers, (_, value) => typeof value === "bigint" ? JSON.rawJSON(String(value)) : value);
}"""


def check(cases, page, site):
    """The page gives Python's answer or refuses. Where it refuses what Python reads, it names the command."""
    answers = json.loads(page.evaluate(ASK, [case["text"] for case in cases]))
    with FileReader(site.parent / "catalog.sqlite") as reader:
        faults = [
            (case["text"][:200], fault(case, answer, reader)) for case, answer in zip(cases, answers, strict=True)
        ]
    assert [each for each in faults if each[1]] == []


def fault(case, answer, reader):
    """What is wrong with the page's answer, if anything."""
    if REFERRAL in answer.get("error", "") and not case.get("core"):
        return None
    try:
        (given,) = read_polytopes(clean(case["text"]))
        expected = json.loads(json.dumps(identify_points(given.rows, reader).as_dict()))
    except (InputError, ValueError) as error:
        return None if "error" in answer and case.get("error", "") in answer["error"] else f"Python says: {error}"
    if any(answer.get(key) != expected[key] for key in KEYS):
        return f"{answer} is not {expected}"
    has_polar = ["its polar is" in str(each["notes"]) for each in (answer, expected)]
    return None if case.get("note", "") in " ".join(answer["notes"]) and len(set(has_polar)) == 1 else "other notes"


def shared_cases():
    paths = [path for path in sorted((DATA / "input-cases").iterdir()) if path.suffix not in (".npy", ".parquet")]
    files = [{"text": path.read_text(encoding="utf-8")} for path in paths]
    files += [{"text": text} for text in re.split(r"(?m)^===.*\n", (DATA / "languages.txt").read_text("utf-8"))[1:]]
    return INPUT_CASES + files + [{"text": text} for _, _, text in NOTATIONS]


def test_the_shared_cases(open_page, site):
    check(shared_cases(), open_page("identify.html"), site)


def test_damaged_input_gets_no_other_answer_than_pythons(open_page, site):
    rng, cases = random.Random(10), []
    for text in [case["text"] for case in INPUT_CASES if case.get("core") and len(case["text"]) < 100] * 25:
        cut = rng.randrange(len(text) + 1)
        cases.append(
            {"text": text[:cut] + rng.choice([*"012-,; \n()[]*'", "\n\n", ""]) + text[cut + rng.randrange(2) :]}
        )
    check(cases, open_page("identify.html"), site)


def test_our_own_code_is_read(open_page, site, thesis_entries, wide_entries):
    names = ("sage", "macaulay2", "oscar", "magma", "polymake")
    cases = [{"text": FORMATS[name].write_one(entry), "core": True} for name in names for entry in thesis_entries[::20]]
    small = (entry for entry in wide_entries if entry.n_lattice_points <= (12 if entry.dimension < 5 else 0))
    cases += [{"text": FORMATS["palp"].write_one(entry), "core": True} for entry in small]
    check(cases, open_page("identify.html"), site)


def test_random_polytopes(open_page, site, wide_entries):
    rng = random.Random(6)
    smooth = [
        scrambled(e.lattice_points, rng, 10**6) for e in wide_entries if e.n_lattice_points <= 12 or rng.random() < 0.03
    ]
    rough = [[tuple(rng.randrange(3) for _ in range(d)) for _ in range(rng.randint(2, 8))] for d in (2, 3, 4) * 50]
    check([{"text": str(points), "core": True} for points in smooth + rough], open_page("identify.html"), site)


def test_wrapped_indented_and_named_lists_are_read(open_page, site):
    triangle = [[0, 0], [1, 0], [0, 1]]
    texts = [
        "(0,0), (2,0),\n(0,1), (2,1)",
        "[[0,0], [2,0],\n [0,1], [2,1]]",
        json.dumps(triangle, indent=2),
        f"A = {triangle}",
    ]
    texts += [json.dumps({"vertices": triangle}, indent=2), "1 2\n1 3\n2 2\n2 3"]
    check([{"text": text, "core": True} for text in texts], open_page("identify.html"), site)


def test_no_words_above_the_points_get_another_answer_than_pythons(open_page, site):
    """Each line of words in the reader's cases is tried as a comment and a title, and each word as a name."""
    cases = "\n".join(case["text"] for case in shared_cases())
    lines = sorted({line.strip("#%/-: ") for line in re.findall(r"(?m)^[^\n\[({]{0,20}[A-Za-z]{3}.{0,50}$", cases)})
    square, rows = "[[1,0,0],[1,1,0],[1,0,1],[1,1,1]]", "0 0 1\n1 0 1\n0 1 1\n1 1 1"
    forms = [f"# {{}}\n{square}", f"% {{}}\n{rows}", f"{{}}:\n{square}", f"{{}}:\n{rows}", f"4 3 {{}}\n{rows}"]
    texts = [form.format(line) for line in lines for form in forms]
    texts += [f"{name} = {square}" for name in sorted(set(re.findall(r"\b[A-Za-z]\w{0,30}\b", cases)))]
    check([{"text": text} for text in texts], open_page("identify.html"), site)


def test_pasting(open_page):
    page = open_page("identify.html")
    page.fill("#points", "0 0\n1 <img/src=x/onerror=alert(1)>\n0 1")
    page.click("button.main")
    expect(page.locator("#answer")).to_contain_text("<img/src=x/onerror=alert(1)>")
    expect(page.locator("#answer img")).to_have_count(0)
    page.click("text=a Reeve tetrahedron")
    expect(page.locator("#answer")).to_contain_text("determinant 2")
    page.fill("#points", "(6,5), (5,6), (4,4)")
    page.click("button.main")
    expect(page.locator("#answer")).to_contain_text(
        "its polar is; to identify that one, paste (-1, -1), (-1, 2), (2, -1)"
    )
    page.click("text=a sheared cube")
    page.click("text=Open its page.")
    expect(page.locator("h1")).to_have_text("S3.8.3")
