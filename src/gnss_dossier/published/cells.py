"""Results keyed as the printed values are: 'row / column'."""

from collections.abc import Iterable, Mapping, Sequence

Columns = Mapping[str, Iterable[float]]


def tail_key(tail: float) -> str:
    return f"tail {tail:g}" if tail >= 0.01 else f"tail {tail:.0e}".replace("e-0", "e-")


def by_row(rows: Sequence[str], columns: Columns) -> dict[str, float]:
    return {
        f"{row} / {column}": float(value)
        for column, values in columns.items()
        for row, value in zip(rows, values, strict=True)
    }


def by_tail(tails: Iterable[float], columns: Columns) -> dict[str, float]:
    return by_row([tail_key(tail) for tail in tails], columns)


def by_years(years: Iterable[float], columns: Columns) -> dict[str, float]:
    return by_row([f"{span:g} y" for span in years], columns)
