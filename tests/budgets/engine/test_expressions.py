import math
from xml.etree import ElementTree

import pytest

from budgets.engine import evaluate, expression_names, mathml
from tests.budgets.engine.documents import budget, quantity


@pytest.mark.parametrize(
    ("model", "y"),
    [
        ("-x^2", -9),
        ("2^x^2", 512),
        ("2**-x", 0.125),
        ("x - 1 - 1", 1),
        ("x/2/3*4", 2),
        ("（x＋1）×2÷4−1", 1),
        ("x² + x⁻¹*3", 10),
        ("sin(30[°])*x", 1.5),
        ("cos(pi) + cos(π)", -2),
        ("x*(1 + 10[%])", 3.3),
        ("sqrt((x*1[m])^2 + (4000[mm])^2)/1[m]", 5),
        ("atan2(x*1[mm], 0.3[cm])", math.pi / 4),
    ],
)
def test_an_expression_means_what_it_does_on_paper(model, y):
    assert evaluate(budget(model, quantity("x", 3, 0.001))).y == pytest.approx(y)


@pytest.mark.parametrize("name", ["I", "E", "e", "S", "N", "lambda", "gamma", "Δt", "温度", "α_s", "sin", "None"])
def test_any_word_is_an_ordinary_name(name):
    result = evaluate(budget(f"2*{name}", quantity(name, 5, 1)))
    assert (result.y, result.u_c) == (10, 2)


def test_an_exact_input_needs_no_derivative():
    result = evaluate(budget("x^n + sqrt(z)", quantity("x", -2, 0.01), quantity("n", 3), quantity("z", 0)))
    assert (result.y, result.components[0].c) == (-8, 12)


def test_a_corner_keeps_its_uncertainty():
    assert evaluate(budget("abs(x)", quantity("x", 0, 0.1))).u_c == 0.1


def test_names_come_in_the_order_of_first_use():
    assert expression_names("ls + d - ls*sin(pi*θ)/2[mm]^n") == ["ls", "d", "θ", "n"]


def linear(element):
    """MathML as text, with {above|below} for fractions and scripts."""
    parts = [linear(child) for child in element]
    signs = {"mfrac": "/", "msup": "^", "msub": "_", "msqrt": ""}
    return "{" + signs[element.tag].join(parts) + "}" if element.tag in signs else (element.text or "") + "".join(parts)


@pytest.mark.parametrize(
    ("expression", "typeset"),
    [
        ("a - (b - c)", "a−(b−c)"),
        ("(a + b)*c", "(a+b)⋅c"),
        ("(a + b)/(c*d)", "{a+b/c⋅d}"),
        ("a/b*c/d", "{a/b}⋅{c/d}"),
        ("a/b/c", "{{a/b}/c}"),
        ("a/b*-c", "{a/b}⋅(−c)"),
        ("(-a)^2 - -b^2", "{(−a)^2}−(−{b^2})"),
        ("(a/b)^2", "{({a/b})^2}"),
        ("alpha_s*R0*1.5e-06", "{α_s}⋅{R_0}⋅1.5×{10^−6}"),
        ("dtheta*delta*2[1/℃]", "dθ⋅δ⋅2/℃"),
        ("abs(x) + atan2(a, 20[℃])", "|x|+atan2(a,20℃)"),
    ],
)
def test_mathml_keeps_the_meaning(expression, typeset):
    assert linear(ElementTree.fromstring(mathml(expression))) == typeset


def test_text_in_mathml_stays_text():
    tree = ElementTree.fromstring(mathml('1[<img src="x">&]', measurand="<script>"))
    assert "".join(tree.itertext()) == '<script>=1<img src="x">&'
    assert {element.tag for element in tree.iter()} <= {"math", "mrow", "mi", "mo", "mn", "mspace", "mtext"}
