"""The toric Fano threefolds, built as Mori and Mukai describe them (Manuscripta Math. 36, 1981, tables 2 to 5)."""

from catalog.geometry.fan import Fan
from catalog.geometry.toric.fano import mori_mukai


def test_each_construction_gets_its_number():
    """Each blow-up adds a last ray, and a centre is the intersection of the divisors of some rays."""
    line, plane, space = map(Fan.of_projective_space, (1, 2, 3))
    del_pezzo_8 = plane.blow_up((0, 1))
    del_pezzo_7 = del_pezzo_8.blow_up((0, 2))
    at_point, along_line = space.blow_up((0, 1, 2)), space.blow_up((0, 1))
    along_two_lines = along_line.blow_up((2, 3))
    threefolds = {
        "1-17": space,
        "2-33": along_line,
        "2-34": plane.ruled(),
        "2-35": at_point,
        "2-36": plane.ruled({0: 2}),
        "3-25": along_two_lines,
        "3-26": at_point.blow_up((2, 3)),  # a line that misses the point
        "3-27": line.ruled().ruled(),
        "3-28": del_pezzo_8.ruled(),
        "3-29": at_point.blow_up((0, 4)),  # a line in the exceptional plane
        "3-30": at_point.blow_up((0, 1)),  # a line through the point
        "3-31": line.ruled().ruled({0: 1, 2: 1}),
        "4-9": along_two_lines.blow_up((2, 4)),  # a fibre of an exceptional divisor
        "4-10": del_pezzo_7.ruled(),
        "4-11": del_pezzo_8.ruled().blow_up((3, 4)),  # the exceptional curve of one fibre
        "4-12": along_line.blow_up((2, 4)).blow_up((3, 4)),  # two fibres of the exceptional divisor
        "5-2": along_two_lines.blow_up((2, 4)).blow_up((3, 4)),  # two fibres of the same exceptional divisor
        "5-3": del_pezzo_7.blow_up((1, 2)).ruled(),
    }
    assert list(map(mori_mukai, threefolds.values())) == list(threefolds)
