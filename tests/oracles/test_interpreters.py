"""Seeded programs are run by Python, Macaulay2 and polymake. The reader gives the same points, or refuses."""

import json
import os
import random
import subprocess
import sys

import pytest

from catalog import InputError
from catalog.reading.polytopes import read_polytopes
from tests.helpers import program

N_PROGRAMS = int(os.environ.get("SMOOTH_N_PROGRAMS", "200"))
"""In the statements below, ? is a number, a and b are integers, and V and W are lists of points."""

PYTHON = {
    "signs": ["+", "-", "*", "//", "%", "**", "^", "- -", "<<"],
    "start": ["a = ?", "b = ?", "V = [[0, 0], [?, 1], [a, b], [?, ?]]", "W = [(1, 1), (b, 0), (0, ?)]"],
    "plain": [
        *("a = ?", "b = ?  # b = 9 // 2", "a, b = b, ?", "a += ?", "b: int = ?", "W = V", "V = V + W", "V = list(W)"),
        *("V = [(a, 0), (0, b), (?, ?)]", "V = np.array(V) * ?", "W = np.array(W).T.T", "V = sorted(map(tuple, V))"),
        *("print(f'{a} % {V} # //')", "assert len(V) > 1, 'V = []'", "'''\nV = [[9, 9]]\n'''", "n = len(V) * a"),
        *("for p in V:\n    print(p)", "if a > 2:\n    print('large')", "if False:\n    a = ?", "if True:\n    b = ?"),
        *("xs = [p[0] for p in V]\nxs.append(0)", "def f():\n    a = ?\n    return [[a, b], [1, 0], [0, 7]]\nV = f()"),
        *(
            "W = V.copy()",
            "V = np.array(V).tolist()",
            "title = 'a = 5; 50 % -- // #'",
            "V = 2 * np.array(V) - np.array(V)",
        ),
    ],
    "tricky": [
        *(
            "V.append([?, 9])",
            "W.append((9, ?))",
            "V[0] = [7, ?]",
            "W[1][0] = 8",
            "V *= 2",
            "W += [[5, 5]]",
            "del V[1]",
        ),
        *("print(V.pop())", "for p in V:\n    p[0] += 1", "for i in range(2):\n    a = a + i", "if a > b:\n    V = W"),
        *("def g():\n    global a\n    a = 6\ng()", "def h(x):\n    x[0] = [4, 9]\nh(W)", "V = V[1:]", "V = 2 * V"),
        *("row = V[0]\nrow[1] = 6", "W = list(V)\nW[0][0] = 5", "print(a := 4)", "while a < 3:\n    a += 1"),
        *("[p.reverse() for p in V]", "exec('a = 5')", "a = b = 5", "a = 3 if b else 4", "for a in (5, 6):\n    pass"),
        *(
            "try:\n    a = 1 // 0\n    b = 9\nexcept Exception:\n    pass",
            "W = np.asarray(V)\nW[0] = 9",
            "d = {'k': V}\nd['k'].pop()",
        ),
        *("k = lambda: V.pop()\nV = V + [[8, 8]]\nk()", "import operator\noperator.setitem(V, 0, [6, 6])"),
    ],
    "end": ["P = Polyhedron(vertices=V)", "P = Polyhedron(V)\nprint(P)", "P = Polyhedron(W)\nW.append([9, 9])"],
}
RUN_PYTHON = """
import contextlib, io, json, sys
import numpy as np
for text in json.load(sys.stdin):
    names = {"np": np, "Polyhedron": lambda vertices: [[x if x == int(x) else None for x in p] for p in vertices]}
    with contextlib.redirect_stdout(io.StringIO()), contextlib.suppress(Exception):
        exec(text, names)
    print(json.dumps(names.get("P"), default=int))
"""
MACAULAY2 = {
    "signs": ["+", "-", "*", "//", "%", "^", "--", "- -", "* -"],
    "start": [
        "a = ?",
        "b = ?",
        "V = matrix {{0, (?\n), a, 1}, {0, 1, b, 5}}",
        "W = matrix {{1, b, 0, 2}, {1, 0, 3, a}}",
    ],
    "plain": [
        *("a = ?", "b = ?\n-- b = 9", "W = V", "V = V + W", "V = a * W", "V = 3 ** V", "W = -V", "V = V - 2 * W"),
        *("V = matrix {vector {a, 0}, vector {0, b}, vector {1, 1}, vector {4, 2}}", "-* a = 7\n*-", "R = QQ[x,y]"),
        *("V = transpose matrix {{a, 0}, {0, b},\n {2, 2}, {-1, 3}}", "V = matrix entries W", "b = a +\n 1"),
        *("V = matrix(2 * {{0, 1, 0, a}, {0, 0, 1, b}})", 'print "a = 4 -- no"', "assert(numRows V == 2)", "rank V"),
        *("for i from 1 to 2 do print i", 'if a > 1 then print "large"', "n = numColumns V", "V = promote(V, QQ)"),
    ],
    "tricky": [
        *("V = V | W", "V = V_{0,1,2}", "for i from 1 to 2 do a = a + i", "if a > b then V = W", "(a, b) = (b, 5)"),
        *(
            "f = () -> (a = 6)\nf()",
            "print(a = 4)",
            "a = b = 5",
            "V = matrix {{1,1},{0,2}} * V",
            "V = V ** matrix {{2}}",
        ),
        *("scan({1, 2}, i -> b = b + i)", "while a < 3 do a = a + 1", "V = V^{1,0}", 'value "a = 5"', "a = #{1, 2}"),
    ],
    "end": [
        "P = convexHull V",
        "P = convexHull(V);\nvolume P",
        "P = 2 * convexHull W",
        "P = convexHull V + convexHull W",
    ],
}
POLYMAKE = {
    "signs": ["+", "-", "*", "%", "**", "^", "- -", "//"],
    "start": [
        "my $a = ?;",
        "my $b = ?;",
        "my $V = [[1,0,0],[1,?,1],[1,$a,$b]];",
        "my $W = [[1,1,1],[1,$b,0],[1,0,?]];",
    ],
    "plain": [
        *("$a = ?;", "$b = ?; # $b = 9;", "$W = $V;", "$V = [[1,$a,0],\n[1,0,$b],[2,4,4]];", "$a = $b\n + 1;"),
        *('print "\\$a = 4; # $b\\n";', "for my $i (1..2) { print $i; }", 'if ($a > 1) {\n print "large";\n}'),
        *("$V = new Matrix<Rational>($V);", "my $n = scalar(@$V);", 'die "no" unless defined $V;'),
    ],
    "tricky": [
        *("$a++;", "$b *= 2;", "$a = 5 if $b > 2;", "push @$V, [1,9,9];", "$W->[0][1] = 7;", "($a, $b) = ($b, 5);"),
        *("for my $i (1..2) { $a += $i; }", "if ($a > $b) { $V = $W; }", "$_->[1] *= 2 for @$V;", "pop @$W;"),
        *("my $f = sub { $a = 6; };\n$f->();", "{ my $a = 8; }", "$a = $b = 5;", "$$V[0] = [1,6,6];", "print $a = 4;"),
    ],
    "end": [
        "my $p = new Polytope(POINTS=>$V);",
        "my $p = new Polytope<Rational>(POINTS=>$W);\nprint $p->N_VERTICES;",
        "my $p = scale(new Polytope(POINTS=>$V), 2);",
    ],
}


def programs(language, seed):
    rng = random.Random(seed)

    def number(depth=0):
        if depth > 1 or rng.random() < 0.7:
            return str(rng.randint(0, 5) if depth else rng.randint(-3, 7))
        sign = rng.choice(language["signs"][:5] if rng.random() < 0.8 else language["signs"])
        right = str(rng.randint(1, 3)) if sign in ("**", "^", "<<") else number(depth + 1)
        return rng.choice(["{} {} {}", "({} {} {})", "-{} {} {}", "{}{}{}"]).format(number(depth + 1), sign, right)

    for _ in range(N_PROGRAMS):
        middle = [rng.choice(language["tricky" if rng.random() < 0.2 else "plain"]) for _ in range(rng.randint(0, 5))]
        last = [rng.choice(language["start"][2:]).removeprefix("my ")] if rng.random() < 0.4 else []
        parts = "\n".join([*language["start"], *middle, *last, rng.choice(language["end"])]).split("?")
        yield "".join(part + number() for part in parts[:-1]) + parts[-1] + "\n"


def support(points):
    """The greatest value of many linear forms, which is the same for two lists with one hull."""
    directions = [(x, y) for x in range(-9, 10) for y in range(-9, 10)]
    return [max(x * p[0] + y * p[-1] for p in points) for x, y in directions], len(points[0])


def compare(texts, truths, name):
    """A program that fails has no truth. Of the others, a good share must be read."""
    n_read = 0
    pairs = [(text, truth) for text, truth in zip(texts, truths, strict=True) if truth]
    for text, truth in pairs:
        is_like_sage = name == "python" and "^" in text
        for input_format in (name, name if is_like_sage else "auto"):
            try:
                found = read_polytopes(text, input_format=input_format)
            except InputError:
                continue
            assert [support(each.rows) for each in found] == [support(truth)], text
            n_read += 1
    print(f"{name}: {len(pairs)} programs ran, {n_read} of {2 * len(pairs)} readings gave an answer")
    assert len(pairs) > len(texts) / 3 and n_read > len(pairs) * 0.8


def printed(command, folder, stdin=""):
    environment = os.environ | {"POLYMAKE_USER_DIR": str(folder / "polymake")}
    result = subprocess.run(
        command, cwd=folder, input=stdin, env=environment, capture_output=True, text=True, timeout=600
    )
    assert result.returncode == 0, result.stderr[-2000:]
    return result.stdout.splitlines()


def answers_in(lines):
    return [json.loads(line[1:].replace("{", "[").replace("}", "]")) for line in lines if line.startswith("@")]


def test_python(tmp_path):
    texts = list(programs(PYTHON, 1))
    truths = map(json.loads, printed([sys.executable, "-c", RUN_PYTHON], tmp_path, json.dumps(texts)))
    compare(texts, truths, "python")


@pytest.mark.slow
def test_macaulay2(tmp_path):
    texts = list(programs(MACAULAY2, 2))
    script = 'needsPackage "Polyhedra"\n'
    for number, text in enumerate(texts):
        (tmp_path / f"{number}.m2").write_text(text)
        result = f'load "{number}.m2"; toString entries transpose lift(vertices P, ZZ)'
        script += f'P = null; print("\\n@" | try ({result}) else "null")\n'
    (tmp_path / "all.m2").write_text(script)
    compare(texts, answers_in(printed([program("M2"), "--script", "all.m2"], tmp_path)), "macaulay2")


@pytest.mark.slow
def test_polymake(tmp_path):
    texts = list(programs(POLYMAKE, 3))
    result = '"[" . join(",", map { "[$_->[1],$_->[2]]" } @{$p->VERTICES}) . "]"'
    script = 'use application "polytope";\n'
    for text in texts:
        script += f"{{ my $found = eval <<'END';\n{text}{result}\nEND\n"
        script += 'print "\\n\\@", ($found && $found !~ m{/} ? $found : "null"), "\\n"; }\n'
    (tmp_path / "all.pl").write_text(script)
    compare(texts, answers_in(printed([program("polymake"), "--script", "all.pl"], tmp_path)), "polymake")
