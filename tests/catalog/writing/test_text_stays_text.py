from catalog.writing.names import latex_name
from catalog.writing.rows import lines
from generator.site.filters import typeset_name


def test_csv_does_not_start_a_formula():
    assert list(lines([{"v": '=HYPERLINK("x")'}], [("v", "text")], "csv"))[1] == '"\'=HYPERLINK(""x"")"\n'
    assert list(lines([{"degree": -8}], [("degree", "integer")], "csv"))[1] == "-8\n"


def test_latex_runs_no_command_from_a_name():
    written = latex_name(r"\input{x}$%")
    assert r"\input" not in written and r"\text{\$}\text{\%}" in written


def test_markup_in_a_name_is_escaped():
    assert typeset_name("<script>") == "&lt;script&gt;"
