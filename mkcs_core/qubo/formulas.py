"""Reading a typed formula such as `(x + y − 1)²` as a polynomial of degree at most two.

The text is never evaluated. It is respelled as Python, parsed with `ast`, and multiplied out in fractions.
"""

import ast
import re
import unicodedata
from collections import defaultdict
from dataclasses import dataclass
from fractions import Fraction
from itertools import product
from typing import NamedTuple

from mkcs_core.errors import InputError

# From each product of letters, such as "", "x" or "xy", to its coefficient.
Polynomial = dict[str, Fraction]

_TOKEN = re.compile(r"(?P<number>[0-9]+(?:[.,][0-9]+|\.)?|\.[0-9]+)|(?P<raised>[⁰¹²³⁴⁵⁶⁷⁸⁹]+)|\*\*|\S")
# A thousand or one? One and a half, or one times a half?
_AMBIGUOUS = re.compile(r"(?<![0-9])[1-9][0-9]{0,2},[0-9]{3}(?![0-9])|[0-9]+ *[½⅓¼¾]")
_SPELLINGS = {
    **dict.fromkeys("−–—", "-"),
    **dict.fromkeys("·×⋅∙", "*"),
    **dict.fromkeys("[{", "("),
    **dict.fromkeys("]}", ")"),
    **{"**": "^", "÷": "/", "½": "(1/2)", "⅓": "(1/3)", "¼": "(1/4)", "¾": "(3/4)"},
}
_MOST_EXPONENT = 9
# Checked at every step, or a tower of powers would never end.
_MOST_DIGITS = 18


class FormulaError(InputError):
    """`part` is "edge" or "vertex", and the fault lies in the characters `start` to `end` of its text."""

    def __init__(self, message: str, part: str = "edge", start: int = 0, end: int = 0) -> None:
        super().__init__(message)
        self.part, self.start, self.end = part, start, end


@dataclass(frozen=True, eq=False)
class Formula:
    """`text` is the plain spelling, and `letters` are all that it names, even those that cancel."""

    text: str
    latex: str
    letters: frozenset[str]
    polynomial: Polynomial


class _Token(NamedTuple):
    """`text` in plain spelling, and where it was typed."""

    text: str
    start: int
    end: int

    @property
    def is_number(self) -> bool:
        return self.text.lstrip(".")[:1] in set("0123456789")

    @property
    def is_value(self) -> bool:
        return self.is_number or self.text.isalpha()


def read_formula(typed: str, part: str, letters: str) -> Formula:
    """`part` names the formula in messages, and `letters` are those that it may use."""
    return _Reader(typed, part, letters).formula()


class _Reader:
    """Each token becomes two characters of Python, so a node's columns lead back to what was typed."""

    def __init__(self, typed: str, part: str, letters: str) -> None:
        self._typed, self._part, self._letters = typed, part, letters
        self._tokens: list[_Token] = []
        if match := _AMBIGUOUS.search(typed):
            hint = "Write it as in 1000, 1.5 or 3/2."
            raise self._fault("has the ambiguous number", _Token(match[0], *match.span()), hint=hint)
        for match in _TOKEN.finditer(typed):
            for text in _plain_tokens(match):
                self._add(_Token(text.lower() if text.isascii() else text, *match.span()))

    def formula(self) -> Formula:
        if not self._tokens:
            raise FormulaError(f"The {self._part} formula is missing.", self._part)
        self._check_brackets()
        if not (self._tokens[-1].is_value or self._tokens[-1].text == ")"):
            raise self._fault("has nothing after", self._tokens[-1])
        python = "".join(
            "**" if t.text == "^" else "v " if t.is_value else f"{t.text} " for t in self._tokens
        )
        tree = ast.parse(python, mode="eval").body
        named = frozenset(token.text for token in self._tokens if token.text.isalpha())
        polynomial = self._expand(tree)
        return Formula("".join(token.text for token in self._tokens), self._latex(tree), named, polynomial)

    def _add(self, token: _Token) -> None:
        """Whatever passes here, and has its brackets and its end in order, is valid Python."""
        if not token.is_number and token.text not in f"{self._letters}+-*/^()":
            *first, last = list(self._letters)
            kind = "letter" if token.text.isalpha() else "sign"
            hint = f"Its letters are {', '.join(first)} and {last}."
            raise self._fault(f"has the unknown {kind}", token, hint=hint)
        before = self._tokens[-1] if self._tokens else None
        after_value = before is not None and (before.is_value or before.text == ")")
        if before and before.is_value and token.is_number:
            raise self._fault("lacks a sign such as * or ^ in", before, token)
        if after_value and (token.is_value or token.text == "("):
            self._tokens.append(_Token("*", token.start, token.start))
        elif not after_value and token.text in "*/^)":
            raise self._fault("has nothing before", token)
        self._tokens.append(token)

    def _check_brackets(self) -> None:
        opened = []
        for token in self._tokens:
            if token.text == "(":
                opened.append(token)
            elif token.text == ")":
                if not opened:
                    raise self._fault("never opened the bracket", token)
                opened.pop()
        if opened:
            raise self._fault("never closes the bracket", opened[-1])

    def _expand(self, node: ast.expr) -> Polynomial:
        match node:
            case ast.BinOp(left, ast.Add() | ast.Sub() as operator, right):
                terms = [*self._expand(left).items(), *_signed(self._expand(right), operator).items()]
            case ast.BinOp(left, ast.Mult(), right):
                terms = _products(self._expand(left), self._expand(right))
            case ast.BinOp(left, ast.Div(), right):
                if not (divisor := self._number(right, "divides by the letters in")):
                    raise self._fault_in(node, "divides by zero in")
                terms = _products(self._expand(left), {"": 1 / divisor})
            case ast.BinOp(left, ast.Pow(), right):
                base, power = self._expand(left), {"": Fraction(1)}
                for _ in range(self._exponent(right)):
                    power = self._collected(_products(power, base), node)
                return power
            case ast.UnaryOp(operator, operand):
                return _signed(self._expand(operand), operator)
            case _:
                token = self._span(node)[0]
                terms = [("", Fraction(token.text)) if token.is_number else (token.text, Fraction(1))]
        return self._collected(terms, node)

    def _collected(self, terms: list[tuple[str, Fraction]], node: ast.expr) -> Polynomial:
        sums: Polynomial = defaultdict(Fraction)
        for letters, coefficient in terms:
            sums[letters] += coefficient
        polynomial = {letters: coefficient for letters, coefficient in sums.items() if coefficient}
        if any(len(letters) > 2 for letters in polynomial):
            raise self._fault_in(node, "has a degree above two in", "A QUBO multiplies two bits at most.")
        if any(max(abs(c.numerator), c.denominator) > 10**_MOST_DIGITS for c in polynomial.values()):
            raise self._fault_in(node, "has too many digits in")
        return polynomial

    def _number(self, node: ast.expr, complaint: str) -> Fraction:
        polynomial = self._expand(node)
        if any(polynomial):
            raise self._fault_in(node, complaint)
        return polynomial.get("", Fraction(0))

    def _exponent(self, node: ast.expr) -> int:
        exponent = self._number(node, "has a letter in the exponent")
        if exponent not in range(_MOST_EXPONENT + 1):
            hint = f"An exponent is a whole number from 0 to {_MOST_EXPONENT}."
            raise self._fault_in(node, "has the exponent", hint)
        return int(exponent)

    def _latex(self, node: ast.expr, least: int = 0) -> str:
        """In brackets, if the node binds less tightly than `least`: 1 for a product, 2 for a power's base."""
        match node:
            case ast.BinOp(left, ast.Add() | ast.Sub() as operator, right):
                binding, text = 0, f"{self._latex(left)} {_sign(operator)} {self._latex(right, 1)}"
            case ast.UnaryOp(operator, operand):
                binding, text = 0, _sign(operator) + self._latex(operand, 1)
            case ast.BinOp(left, ast.Mult(), right):
                first, second = self._latex(left, 1), self._latex(right, 1)
                binding, text = 1, first + (" " if second[0] in f"({self._letters}" else r" \cdot ") + second
            case ast.BinOp(left, ast.Div(), right):
                binding, text = 1, rf"\frac{{{self._latex(left)}}}{{{self._latex(right)}}}"
            case ast.BinOp(left, ast.Pow(), right):
                binding, text = 1, f"{self._latex(left, 2)}^{{{self._latex(right)}}}"
            case _:
                return self._span(node)[0].text
        return f"({text})" if binding < least else text

    def _span(self, node: ast.expr) -> list[_Token]:
        return self._tokens[node.col_offset // 2 : ((node.end_col_offset or 0) + 1) // 2]

    def _fault_in(self, node: ast.expr, complaint: str, hint: str = "") -> FormulaError:
        return self._fault(complaint, *self._span(node), hint=hint)

    def _fault(self, complaint: str, *tokens: _Token, hint: str = "") -> FormulaError:
        start, end = tokens[0].start, tokens[-1].end
        place = f"{self._typed[start:end][:40]!r}, at character {start + 1}"
        message = f"The {self._part} formula {complaint} {place}. {hint}".strip()
        return FormulaError(message, self._part, start, end)


def _plain_tokens(match: re.Match[str]) -> list[str]:
    if match["number"]:
        return [match[0].replace(",", ".")]
    if match["raised"]:
        return ["^", unicodedata.normalize("NFKC", match[0])]
    return list(_SPELLINGS.get(match[0], match[0]))


def _products(first: Polynomial, second: Polynomial) -> list[tuple[str, Fraction]]:
    return [("".join(sorted(a + b)), p * q) for (a, p), (b, q) in product(first.items(), second.items())]


def _sign(operator: ast.AST) -> str:
    return "-" if isinstance(operator, ast.Sub | ast.USub) else "+"


def _signed(polynomial: Polynomial, operator: ast.AST) -> Polynomial:
    return {letters: -c if _sign(operator) == "-" else c for letters, c in polynomial.items()}
