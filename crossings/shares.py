"""Dividing a sum to the cent."""

import re
from collections.abc import Mapping
from decimal import Decimal
from fractions import Fraction
from typing import TypeVar

Payer = TypeVar("Payer")


def divide(amount: Decimal, weights: Mapping[Payer, Fraction]) -> dict[Payer, Decimal]:
    """Shares in proportion that add up exactly. Odd cents go to the largest remainders, then to the first named."""
    cents = int(amount * 100)
    whole = sum(weights.values())
    exact = {payer: cents * weight / whole for payer, weight in weights.items()}
    shares = {payer: int(share) for payer, share in exact.items()}
    by_remainder = sorted(exact, key=lambda payer: shares[payer] - exact[payer])
    for payer in by_remainder[: cents - sum(shares.values())]:
        shares[payer] += 1
    return {payer: Decimal(share).scaleb(-2) for payer, share in shares.items()}


def parse_share(text: str) -> Fraction:
    """A share of the whole, written as a percentage (40, 62.5%, 33 1/3%) or a bare fraction (1/3)."""
    found = re.fullmatch(
        r"(\d{1,3}(?:\.\d{1,4})?)? ?(?:\b(\d{1,3})/([1-9]\d{0,2}))? ?(%)?", " ".join(text.split()), re.ASCII
    )
    if not found or not (found[1] or found[2]):
        raise ValueError("Write a share as a percentage or a fraction, like 40% or 1/3.")
    share = Fraction(found[1] or 0) + Fraction(int(found[2] or 0), int(found[3] or 1))
    return share / 100 if found[1] or found[4] else share


def percent(share: Fraction) -> str:
    """Exact: 62.5%, or 33 1/3%."""
    value = share * 100
    if 10_000 % value.denominator == 0:
        return f"{Decimal(value.numerator) / value.denominator:f}%"
    return f"{int(value)} {value - int(value)}%"
