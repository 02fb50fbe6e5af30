"""What a name that is in none of our tables tells: whether it only asks or shows, or may make another polytope."""

import ast
import re
from functools import lru_cache

from catalog.reading.named_matrices import key_of

_SHOWING = (
    r"(p|f|s|pretty_)?print(ln|f)?|say|show|disp(lay)?|echo|cat|log|info|latex|view|(\w+_)?plot\w*|draw|render"
    r"|graphics|visual(ize)?|scatter|fill|patch|trisurf|save\w*|write\w*|dumps?|export|to_(csv|string|json)|assert\w*"
    r"|check|test|verify|describe|summary|report|str|repr|tex|net|peek|format|matrix_form|table_form|time|stopifnot"
)
_ASKING = r"is\w*|has|n|num|number|count|contains?|in|len(gth)?|size|shape|n(points|rows|cols|vertices)"
_ASKED = (
    r"(([a-z]|compute|get|of|all|the|lattice|integral|integer|interior|boundary|relative|normali[sz]ed|ambient|affine"
    r"|vertex|vertices|points?|facets?|faces?|edges?|rays?|normals?|cones|max(imal)?|min(imal)?|list|matrix|vector|star"
    r"|[hv]?representation|inequalities|equations|halfspaces|hyperplanes|ehrhart|hilbert|basis|series|polynomial|graph"
    r"|quasipolynomial|polynomials|incidence|adjacency|automorphisms?|restricted|combinatorial|symmetry|group|poset"
    r"|triangulat\w+|regular|toric|ideal|variety|divisor|picard|class|chow|cox|ring|gale|transform|form|index|degree"
    r"|smooth|simple|reflexive|gorenstein|bounded|bounding|box|complete|very|ample|width|diameter|rank|det|parent|type"
    r"|dim(ension)?|codim|volume|area|perimeter|measure|cent(er|re|roid)|barycenter|mean|sum|region|mesh|coordinates"
    r"|convhulln?|identify|label|radius|markov|groebner|delta|delaunay|simplices|str|generator|base|constants?|euler|characteristic|range|enumerate|[0-9]+)(_|$))+"
    r"|affine_hull|face_fan|(normal_?)?toric_?variety"
)
_MAKING = (
    r"poly(top|hedr|gon)|hull|(^|_)(cones?|fan|dual|polar\w*|cross|join|sum|face|meet|scale|cut)(_|$)|cube|simplex"
    r"|hedron|prism|pyramid|intersect|minkowski|product|dilat|translat|transform|truncat|project|image|blow|subdivi"
    r"|wedge|(^|_)stack|lawrence|suspension|slice|section|normalize$|round"
)
_INCIDENTAL = (
    r"(n|num|number|is|has)(_.*)?|(.*_)?(area|vol(ume)?|perimeter|count|total|dim(ension)?|width|height|lengths?|size"
    r"|cent(er|re|roid)|origin|fig(ure|size)?|ax(es)?|plot|patch|closed|title|answer|labels?|names?|colou?rs?|rgb|edges|faces"
    r"|indices|idx|segments|simplices|triangulation|adjacency|text|msg|message|df|lim(its)?|[xyz](s|lim|min|max))(_.*)?"
)
_CANVAS = r"plt|pyplot|matplotlib|m?patches|ax(es|s|[0-9])?|fig|logging|logger|log|json|pickle|writer"
_STYLES = {"color", "facecolor", "edgecolor", "fc", "ec", "fill", "closed", "col", "alpha", "linewidth", "lw"}


def name_of(node: ast.AST) -> str:
    """The name of the function, the method or the attribute at the top of an expression."""
    inner = node.func if isinstance(node, ast.Call) else node
    if isinstance(inner, ast.Attribute):
        return inner.attr
    return inner.id if isinstance(inner, ast.Name) and inner is not node else ""


def root_of(node: ast.AST) -> str:
    """The name with which a chain such as `V[0].sort()` starts."""
    while isinstance(node, ast.Attribute | ast.Subscript | ast.Starred | ast.Call):
        node = node.func if isinstance(node, ast.Call) else node.value
    return node.id if isinstance(node, ast.Name) else ""


@lru_cache(maxsize=256)
def shows(name: str) -> bool:
    """Whether a function prints, draws, saves or checks."""
    key = key_of(name)
    return bool(re.fullmatch(_SHOWING, key) or re.fullmatch(_SHOWING, key.partition("_")[0]))


@lru_cache(maxsize=256)
def asks(name: str) -> bool:
    """Whether a function, a method or a property of polymake's gives something else than a polytope.

    >>> asks("is_smooth"), asks("N_LATTICE_POINTS"), asks("centroid"), asks("shift_vertices"), asks("polar")
    (True, True, True, False, False)
    """
    key = key_of(name[:100])
    is_asked = len(key) > 1 and key != "transform" and re.fullmatch(_ASKED, key)
    return bool(is_asked or shows(name) or (len(key) > 1 and re.fullmatch(_ASKING, key.partition("_")[0])))


def draws(node: ast.AST) -> bool:
    """Whether a call is matplotlib's or a log's, or has the options of a picture."""
    if not isinstance(node, ast.Call):
        return False
    is_on_canvas = isinstance(node.func, ast.Attribute) and re.fullmatch(_CANVAS, root_of(node))
    return bool(is_on_canvas) or any(each.arg in _STYLES for each in node.keywords)


def makes_shape(name: str) -> bool:
    """Whether a function sounds like one that makes a polytope or a fan."""
    return re.search(_MAKING, key_of(name)) is not None and not asks(name)


def is_incidental(name: str) -> bool:
    """Whether a variable is named like a fact about a polytope, or like a part of its picture."""
    key = key_of(name)
    return re.fullmatch(_INCIDENTAL, key) is not None and not re.search(r"^(?!n_|num).*(vert|points|pts)", key)
