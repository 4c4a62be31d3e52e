"""Formats sums of money."""

from decimal import Decimal


def dollars(amount: Decimal | int | None) -> str:
    """Whole sums without their cents."""
    if isinstance(amount, int):
        return f"${amount:,}"
    return "" if amount is None else f"${amount:,.2f}".removesuffix(".00")


def dollars_and_cents(amount: Decimal) -> str:
    return f"${amount:,.2f}"
