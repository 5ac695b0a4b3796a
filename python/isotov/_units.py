"""Numbers that carry a unit. Astropy's are converted. Any other kind is refused, since NumPy would drop its unit."""

from typing import Any

from ._errors import InputError


def has_unit(values: Any) -> bool:
    """Whether it, or any of its entries, has a unit of any library's."""
    if isinstance(values, list | tuple):
        return any(has_unit(one) for one in values if type(one) not in (float, int, str))
    # In pandas, a row's label is an attribute too.
    holder = getattr(values, "dtype", None) if hasattr(values, "isna") else values
    return any(getattr(holder, name, None) not in (None, "") for name in ("unit", "units"))


def in_unit(name: str, values: Any, unit: str = "") -> Any:
    """The bare numbers of `values` in `unit`, which is empty for a pure number."""
    if not has_unit(values):
        return values
    if isinstance(values, list | tuple):
        return [in_unit(name, one, unit) for one in values]
    remedy = f"Give bare numbers, in {unit or 'the unit that the manual states'}."
    if not type(getattr(values, "unit", None)).__module__.startswith("astropy."):
        raise InputError(f'"{name}" has a unit that is not astropy\'s, and that would be lost. {remedy}')
    from astropy import constants, units

    try:
        # A column of a table is no Quantity, and may be masked.
        quantity = units.Quantity(values.astype(float).filled(float("nan")) if hasattr(values, "filled") else values)
        # A density of mass stands for one of energy, as a curvature does where G = c = 1.
        for factor in (1, constants.c**2, constants.c**4 / constants.G) if unit == "MeV/fm^3" else (1,):
            if (quantity * factor).unit.is_equivalent(unit):
                return (quantity * factor).to_value(unit)
    except (TypeError, ValueError):
        pass
    raise InputError(f'"{name}" is in {values.unit}, which cannot be converted. {remedy}')
