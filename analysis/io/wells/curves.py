"""A column as a curve: its family, the unit its values are really in, and its classes."""

import math
import re
from dataclasses import replace

import numpy as np

from analysis.io.sheet import Field, answer
from analysis.io.wells.columns import CURVE, listed
from analysis.io.wells.hints import Hints
from analysis.model.arrays import FloatArray
from analysis.model.dataset import Column
from analysis.model.errors import Question, UserError
from analysis.model.families import CLASS_NAMES, FAMILIES, Family, family_of, fold_mnemonic
from analysis.model.units import QUANTITIES, Unit, find_unit, is_unit

NEUTRON_MATRIX = Question(
    "neutron_matrix", "Which rock is the neutron scaled to?", ("limestone", "sandstone", "dolomite")
)
MOST_CLASSES = 200
_NO_UNIT = {"", "_", "-", "none", "unitless", "unknown", "unkn", "unk", "n/a", "na", "?"}
# Where the median of a whole curve lies. Narrower than a family's plausible range, which single
# samples may reach, and needed where two units are only a small factor apart.
_TYPICAL = {"DT": (35.0, 215.0), "DTS": (60.0, 750.0), "VP": (1400.0, 7500.0), "DRHO": (0.0, 4.0)}
# Nine tenths of a fraction's values lie below a figure in this range.
_TYPICAL_FRACTION = (0.01, 1.05)
# A porosity marked % is overruled only if it would be a believable one as a fraction.
_HIGHEST_POROSITY = {"NPHI": 0.7, "PHIT": 0.5, "PHIE": 0.5, "CPOR": 0.5}
# In a lab's table these names mean nothing else, and odd values are flagged later, not dropped.
_PYROLYSIS = ("TOC", "S1", "S2", "S3", "TMAX")
_FROM_CORE = {"PHIT": "CPOR", "PERM": "CPERM"}
_CONDUCTIVITY = re.compile(r"C(IL[DM]|IDP|T\d\d|OND)")
_MATRIX_MNEMONICS = {
    "limestone": re.compile(r"NPHL|NPRL|NLIM|TNPL|.*(LS|LIME?)"),
    "sandstone": re.compile(r"NPHS|NPRS|TNPS|.*(SS|SAND?)"),
    "dolomite": re.compile(r"NPHD|NPRD|NPDL|.*DOL"),
}


class CurveReader:
    """Reads the curves of one table, and gathers what had to be assumed."""

    def __init__(self, hints: Hints, samples: bool, matrix: str, warnings: list[str]) -> None:
        self.hints, self.samples, self.matrix, self.warnings = hints, samples, matrix, warnings
        self.inferred: list[str] = []
        self.slowness: Unit | None = None

    def read(self, fields: list[Field]) -> list[tuple[Column, FloatArray]]:
        # A shear sonic with no unit follows the compressional one.
        order = sorted(fields, key=lambda field: self.family(field) is FAMILIES["DTS"])
        curves = {field.name: self._curve(field) for field in order}
        if self.inferred:
            self.warnings.append(
                f"Units were taken from the values: {listed(self.inferred, 12)}. "
                "If one is wrong, use --set unit.NAME=UNIT."
            )
        return [curves[field.name] for field in fields]

    def family(self, field: Field) -> Family | None:
        chosen = self.hints.about("column", field.name)
        if chosen and (chosen.lower() == CURVE or chosen.upper() in FAMILIES):
            return FAMILIES.get(chosen.upper())
        family = family_of(field.name)
        if (
            family
            and self.samples
            and family.name in _FROM_CORE
            and fold_mnemonic(field.name) not in ("PHIT", "PHIF", "KLOGH")
        ):
            return FAMILIES[_FROM_CORE[family.name]]
        return family if family and (family.discrete or not field.is_text) else None

    def _curve(self, field: Field) -> tuple[Column, FloatArray]:
        family = self.family(field)
        spelt = "" if field.unit.lower() in _NO_UNIT else field.unit
        column = Column(
            name=field.name, unit=spelt, file_unit=field.unit, description=field.description
        )
        if field.is_text or field.categories or (family and family.discrete):
            names, codes = _classes(field)
            kind = family.name if family and family.discrete else None
            return column.model_copy(
                update={"family": kind, "unit": "", "categories": names}
            ), codes
        unit = self._unit(replace(field, unit=spelt), family) if family else None
        if family is None or unit is None:
            return column, field.values
        if family.quantity == "neutron":
            unit = self._with_matrix(field, unit)
        if family.name == "DT":
            self.slowness = unit
        known = {"family": family.name, "unit": family.unit, "read_as": unit.symbol}
        return column.model_copy(update=known), unit.to_internal(field.values)

    def _unit(self, field: Field, family: Family) -> Unit | None:
        """None where the column cannot be what its name suggests."""
        units = QUANTITIES[family.quantity]
        stated = find_unit(family.quantity, field.unit) if field.unit else None
        if self.hints.about("unit", field.name):
            if stated is None:
                options = ", ".join(unit.symbol for unit in units)
                raise UserError(f"{field.name} cannot be in {field.unit}. Use one of: {options}.")
            return stated
        insisted = self.hints.about("column", field.name) is not None
        if stated is None and family.quantity != "none" and is_unit(field.unit) and not insisted:
            self._disown(field, family, f"its unit is {field.unit}")
            return None
        if (
            stated is None
            and _CONDUCTIVITY.match(field.name.upper())
            and family.quantity == "resistivity"
        ):
            stated = units[1]
            self.inferred.append(f"{field.name} in {stated.symbol}")
        if stated and stated.reciprocal:
            self.warnings.append(f"{field.name} is a conductivity and was turned into resistivity.")
            return stated
        level = _level(field.values, family)
        if level is None or (stated and _fits(level, stated, family)):
            return stated or units[0]
        return self._unit_from_values(field, family, stated, level, insisted)

    def _unit_from_values(
        self, field: Field, family: Family, stated: Unit | None, level: float, insisted: bool
    ) -> Unit | None:
        units = [u for u in QUANTITIES[family.quantity] if not u.reciprocal and not u.matrix]
        fitting = [unit for unit in units if _fits(level, unit, family)]
        if family.quantity == "slowness":
            centre = math.sqrt(math.prod(_TYPICAL[family.name]))
            fitting.sort(
                key=lambda u: (u != self.slowness, abs(math.log(level * u.scale / centre)))
            )
        # Values too small for a family are real more often than they are in a larger unit.
        if (
            fitting
            and fitting[0].scale > 1
            and family.quantity in ("weight_percent", "percent", "permeability")
        ):
            fitting = []
        if stated and stated.scale < 1 and _HIGHEST_POROSITY.get(family.name, 1) < level <= 1:
            return stated
        typical = f"values around {level:.4g}"
        if not fitting:
            small = level < _range(family)[0] and family.quantity in ("fraction", "neutron")
            certain = insisted or (self.samples and family.name in _PYROLYSIS)
            if not (stated or small or certain):
                self._disown(field, family, f"it has {typical}")
                return None
            if not small:
                self.warnings.append(
                    f"{field.name} has {typical}, which is unusual. Check its unit."
                )
            return stated or units[0]
        if stated:
            self.warnings.append(
                f"{field.name} is marked {field.unit} but has {typical}, so it was read as "
                f"{fitting[0].symbol}. To keep the file's unit, "
                f"use --set unit.{field.name}={stated.symbol}."
            )
        elif len(units) > 1 and (
            fitting[0] != units[0]
            or family.quantity in ("slowness", "density", "neutron")
            or field.unit
        ):
            self.inferred.append(f"{field.name} in {fitting[0].symbol}")
        return fitting[0]

    def _disown(self, field: Field, family: Family, reason: str) -> None:
        self.warnings.append(
            f"{field.name} was not taken as {family.title.lower()}, because {reason}. "
            f"If it is, use --set column.{field.name}={family.name}."
        )

    def _with_matrix(self, field: Field, unit: Unit) -> Unit:
        if unit.matrix:
            return unit
        name = fold_mnemonic(field.name)
        rock = (
            _rock_in(field.description)
            or next(
                (r for r, pattern in _MATRIX_MNEMONICS.items() if pattern.fullmatch(name)), None
            )
            or {"lpu": "limestone", "spu": "sandstone", "dpu": "dolomite"}.get(field.unit.lower())
            or _rock_in(self.matrix)
        )
        rock = answer(self.hints.settings, NEUTRON_MATRIX) or rock
        if rock in (None, "limestone"):
            return unit
        self.warnings.append(
            f"{field.name} is in {rock} units and was converted to limestone units. "
            "To leave it as it is, use --set neutron_matrix=limestone."
        )
        return find_unit("neutron", f"{unit.symbol} {rock}") or unit


def _rock_in(text: str) -> str | None:
    words = {
        "limestone": r"lime|\bls\b|\blst\b",
        "sandstone": r"sand|\bss\b|\bsst\b",
        "dolomite": "dolo",
    }
    return next((rock for rock, word in words.items() if re.search(word, text, re.I)), None)


def _level(values: FloatArray, family: Family) -> float | None:
    """One figure for the size of a curve's values. Zeros often stand for no reading."""
    sample = values[np.isfinite(values) & (values != 0)]
    if not sample.size:
        return None
    sample = np.abs(sample[:: 1 + sample.size // 2000])
    return float(np.quantile(sample, 0.9 if family.quantity in ("fraction", "neutron") else 0.5))


def _range(family: Family) -> tuple[float, float]:
    if family.quantity in ("fraction", "neutron"):
        return _TYPICAL_FRACTION
    return _TYPICAL.get(family.name, family.plausible)


def _fits(level: float, unit: Unit, family: Family) -> bool:
    low, high = _range(family)
    return low <= level * unit.scale + unit.offset <= high


def _classes(field: Field) -> tuple[dict[int, str], FloatArray]:
    if not field.is_text:
        published = CLASS_NAMES.get(fold_mnemonic(field.name), {})
        return dict(field.categories or published), field.values
    texts = field.texts.tolist()
    spelling = {text.casefold(): text for text in reversed(texts) if text}
    codes = {folded: code for code, folded in enumerate(sorted(spelling))}
    values = np.array([codes.get(text.casefold(), np.nan) for text in texts], float)
    return {code: spelling[folded] for folded, code in codes.items()}, values
