"""Taking the formulas out of plain text: without titles, sentences, bullets and the names of ambient spaces."""

import re

from catalog.errors import InputError, excerpt
from catalog.reading.code.calls import FUNCTIONS
from catalog.reading.code.names import asks
from catalog.reading.code.parser import NAME
from catalog.reading.headings import Remark
from catalog.reading.languages import PLAIN, ForeignError

_SUPERSCRIPTS = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁻₀₁₂₃₄₅₆₇₈₉·⋅×", "0123456789-0123456789***")
_REWRITES = {
    r"[⁰¹²³⁴⁵⁶⁷⁸⁹⁻]+": r"^\g<0>",
    r"(?:[⊂⊆∈]|\bin|\bsubset(?:eq)?) *(?:[RZQℝℤℚ]{1,2} ?\^ ?\{?[0-9⁰¹²³⁴⁵⁶⁷⁸⁹]\}?|[MN]_\{?[RQℝℚ]\}?)": "",
    r"(?m)^(?:[A-Z]+[0-9]+(?:\.[0-9]+)+:|self\.|\[[A-Za-z_]{2,}\]$)|(?<==) *(?:the )?convex hull of(?= \()": "",
    r"(?<= )\(([A-Za-z]{2,} [A-Za-z][^(),]*)\)": r", \1,",
    r"(?:∈|\bin) *[CQkKℂℚ] ?\[[^][]*\]": "",
    r"[<⟨](\s*[(\[][-0-9 ][^<>=]*[])]\s*)[>⟩]": r"[\1]",
    r"\b(?i:convex hull)(?: of)? *(?=\{)": "conv",
    r"(?<=[^\W\d])_\{([0-9]+)\}": r"_\1",
    r"\^\{([-+0-9 ]+)\}": r"^(\1)",
    r"(?<=[])}]),? +and +(?=(?:\w+ ?= ?|[A-Z][0-9]*)?[\[(] *-?[0-9])": ", ",
    r"(?m)(?<=[])}a-z0-9']) ?[.?!][ \t]*$": "",
    r"(?m)^(?=[^=\n]*[-+])([^=\n]*+)= *0 *$": r"\1",
    r"(?<=[\w)])[ \t]*+\n[ \t]*(\+|-(?= ))(?= ?[0-9.*/ ]*[a-z])": r" \1\n",
}
_NUMBERING = re.compile(r"(?m)^[ \t]*(?:[0-9]+[:)]|[0-9]+\.(?= )|Out ?\[[0-9]+\][:=])[ \t]*(?=[\[({]|array)")
_BULLET = re.compile(r"(?m)^[ \t]*[-*•][ \t]+(?=[\[(])")
_HEAD = re.compile(r"\b([A-Za-z]\w*)\(((?:[a-z]_?[0-9]* *, *)*[a-z]_?[0-9]*)\) *:?=(?!=)")
_KEYWORD = re.compile(r"(?m)^[ \t]*(?:for|if|while|def|elif|else|try|function|return|end|class|with|del)\b.*")
_CONSTRUCTORS = "|".join(name for name in FUNCTIONS if name not in ("point", "polygon", "list", "set", "matrix", "fan"))
_DATA = r"[\[({](?=[\s\[({]*(?:[-+]? ?[0-9.]+ *[-+*/,; ][^a-z]|\w+ *[=:(]|[\"'])|[\s\[({]*\Z|\s*[\[({])"
_FORMULA = (
    rf"(?:{NAME} *:?=|(?<!\S)(?:[-0-9/]+ ?\*? ?)?(?:(?:{_CONSTRUCTORS}) ?(?=[\[({{])|(?:[A-Z][0-9]*)?(?={_DATA}))"
    r"|(?<!\S)(?:[0-9]+\*?)?(?:[s-z][0-9_^*]*)* ?[-+] ?(?:[0-9]+\*?)?[s-z][w-z]*(?![a-z]))"
)
_WORD = (
    rf"(?!(?:{_CONSTRUCTORS})\b ?[\[({{]|[w-z]+\b(?![\w ,;]*$))"
    r"(?:[^\W\d_]{2,}|[AaI](?= [a-z]{2})|[A-Z](?= (?:is|has) )"
    r"|^[^\W\d]\w*(?=[\w ,;']*:? *$))"
    r"(?![\w(\[{]|\.\w| *(?::=|=|<-|[*+^]))"
)
_START = (
    r"(?:^|(?<=[,;.:?!])|(?<=[])}])(?! *(?:if|for(?! example)|or|else|div|mod|cat|join|meet|diff)\b)"
    r"|(?<=\w )(?=(?:is|has|be|which|whose|defines|and [a-z]{2,}) ))"
)
_PROSE = re.compile(rf"(?m){PLAIN.strings}|{_START}[ \t,.;?!]*(?P<words>{_WORD}(?:(?!{_FORMULA})[^\n])*)")
_MADE_FROM = re.compile(
    r"(?i)\b(?:pyramid|prism|cone|product|sum|image|projection|half|union|intersection|blow-?up|face|facet) (?:over|of)"
    r"(?: the(?: \w+)?)?(?: with vertices)?\W*$"
)
_THEN_CHANGED = re.compile(
    r"(?i)\b(?:cut\w*|truncat\w+|intersect\w*|without|except|minus|plus|together|add(?:ed|ing)?|remov\w+|delet\w+|over"
    r"|shear\w*|stretch\w*|blow(?:n|ing)?(?!-)|(?:tripl|doubl|halv)\w+|enlarg\w+|appl(?:y|ied)|replac\w+|after|instead)\b"
    r"|^and (?:the|their|its|all|an?)\b(?!.* (?:is|are|has) )|[0-9] ?[Zℤ]\b|(?-i:[0-9]\*?[PQΔ]\b|\b[PQΔ] ?[+*°])"
)
_RUN = re.compile(r"\0( *\([^()]*\)(?:,\s*\([^()]*\)){2,}+)(?=[ ,]*[;\0]|\s*\Z)")


def formulas(text: str) -> tuple[str, list[Remark], list[str]]:
    """The formulas on their lines; the words around them; and the variables that a head `f(x,y) =` declares.

    >>> formulas("Take P = conv{(0,0), (1,0), (0,1)}, which is smooth.")[:2]
    (';P = conv{(0,0), (1,0), (0,1)};', [(1, 'Take'), (1, 'which is smooth')])
    """
    if "=" in text and (block := _KEYWORD.search(text)) and not re.search(r"(?m)^(?:with|for) .*[0-9]\)\W*$", block[0]):
        raise ForeignError(f"line {_line(text, block.start())}: {excerpt(block[0].strip())} is not understood")
    text = _BULLET.sub("", text) if len(_BULLET.findall(text)) > 2 else text
    text = _NUMBERING.sub("", text)
    if not re.search(r"[^-+0-9\s,;/()[\]{}]", text):
        return text, [], []
    for pattern, replacement in _REWRITES.items():
        text = re.sub(pattern, replacement, text)
    text = text.translate(_SUPERSCRIPTS) if not text.isascii() else text
    heads = {tuple(re.findall(r"\w+", head[2].replace("_", ""))) for head in _HEAD.finditer(text)}
    if len(heads) > 1:
        raise ForeignError("the polynomials are in different variables; give one at a time")
    text = _HEAD.sub(r"\1 =", text)
    variables = set(re.findall(rf"({NAME}) *:?=", text))
    kept, remarks, end, depth, line = [], [], 0, 0, 1
    for found in (each for each in _PROSE.finditer(text) if each["words"]):
        before, words = text[end : found.start()], found["words"].strip()
        line, end, depth = line + before.count("\n"), found.end(), depth + _depth(before)
        first, *others = re.findall(r"\w+", words)
        is_command = first.islower() and len(others) < 3 and not variables.isdisjoint(others[:1]) and not asks(first)
        is_operand = (first in variables and len(others) < 2) or (is_command and not before.rpartition("\n")[2].strip())
        is_inline = text[end : end + 1] not in "\n"
        if (
            depth > 0
            or is_operand
            or (is_inline and re.fullmatch(r"\w+ ?:", words))
            or re.search(r"[\w)\]] *[-=+*/]\s*\Z", before[-99:])
        ):
            kept += [before, found[0]]
            depth += _depth(found[0])
            continue
        is_late = before.rstrip(" ")[-1:] not in "\n" or not re.search(r"[0-9]", text[end : end + 1000])
        if _MADE_FROM.search(words) or (is_late and _THEN_CHANGED.search(words)):
            raise InputError(f"line {line}: {excerpt(words)} is not understood, and may change the polytope")
        kept += [before, "\0" if is_inline and words[-1] != ":" else ";"]
        remarks.append((line, words))
    code = _RUN.sub(r";[\1]", "".join(kept) + text[end:])  # Within a sentence, points with commas are a list.
    return code.replace("\0", ";"), remarks, list(next(iter(heads), ()))


def _depth(text: str) -> int:
    return sum(map(text.count, "([{")) - sum(map(text.count, ")]}"))


def _line(text: str, position: int) -> int:
    return text.count("\n", 0, position) + 1
