"""The registry of curve families: aliases, units, plausible range, track scale and colour."""

import re
from dataclasses import dataclass

from analysis.model.units import QUANTITIES


@dataclass(frozen=True)
class Family:
    """A kind of measurement. ``aliases`` are in order of preference; ``scale`` is left to right."""

    name: str
    title: str
    quantity: str
    plausible: tuple[float, float]
    scale: tuple[float, float]
    colour: str
    aliases: str = ""
    logarithmic: bool = False
    discrete: bool = False

    @property
    def unit(self) -> str:
        return QUANTITIES[self.quantity][0].symbol

    def rank(self, mnemonic: str) -> int:
        """Where a mnemonic stands in the order of preference; unknown ones come last."""
        names = [self.name, *self.aliases.split()]
        folded = fold_mnemonic(mnemonic)
        return names.index(folded) if folded in names else len(names)


_RESISTIVITY = ("resistivity", (0.01, 1e5), (0.2, 2000.0))
_POROSITY = ("fraction", (-0.05, 0.6), (0.4, 0.0))

# fmt: off
_FAMILIES = (
    Family("GR", "Gamma ray", "gamma", (0, 1500), (0, 150), "#2f9e44",
           "GR_EDTC GRC GR_CORR ECGR HSGR SGR GRD GRS GAMMA GAMMA_RAY GRTO GR1 GR2 NBGRCFM"),
    Family("CGR", "Uranium-free gamma ray", "gamma", (0, 500), (0, 150), "#0c8599",
           "HCGR GRKT GRTC KTH"),
    Family("SP", "Spontaneous potential", "potential", (-500, 500), (-100, 100), "#1c7ed6"),
    Family("CALI", "Caliper", "diameter", (2, 40), (6, 16), "#868e96",
           "HCAL CAL CALIPER CALD CALS CAL1 CAL2 C1 C13 C24 HD1_PPC1"),
    Family("BS", "Bit size", "diameter", (2, 40), (6, 16), "#adb5bd", "BIT BITSIZE"),
    Family("RT", "Deep resistivity", *_RESISTIVITY, "#e03131",
           "RDEP RD RES_DEEP RESD AT90 AHT90 AF90 RT90 RLA5 LLD HLLD ILD RILD RPCEHM", True),
    Family("RMED", "Medium resistivity", *_RESISTIVITY, "#f08c00",
           "RM RESM AT30 AHT30 AF30 RT30 RLA3 ILM RILM", True),
    Family("RSHA", "Shallow resistivity", *_RESISTIVITY, "#1c7ed6",
           "RS RESS AT10 AHT10 RT10 LLS HLLS SFLU SFL SGRD SN", True),
    Family("RXO", "Flushed-zone resistivity", *_RESISTIVITY, "#868e96", "RXOZ MSFL MLL RMIC", True),
    Family("RHOB", "Bulk density", "density", (1.0, 3.5), (1.95, 2.95), "#e03131",
           "RHOZ DEN ZDEN DENS DENSITY RHO RHO8 ROBB"),
    Family("DRHO", "Density correction", "density", (-1, 1), (-0.75, 0.25), "#868e96",
           "HDRA ZCOR DCOR"),
    Family("NPHI", "Neutron porosity", "fraction", (-0.15, 1.0), (0.45, -0.15), "#1c7ed6",
           "NPHL TNPH NPOR NEU NEUT NEUTRON CNL CNC CNPOR PHIN APLC"),
    Family("PEF", "Photoelectric factor", "photoelectric", (0, 20), (0, 10), "#d6336c",
           "PEFZ PE PEF8 PDPE"),
    Family("DT", "Compressional slowness", "slowness", (35, 250), (140, 40), "#7950f2",
           "DTC DTCO AC DT4P DTP BATC SONIC DTLN DT24"),
    Family("DTS", "Shear slowness", "slowness", (60, 900), (340, 40), "#1098ad", "DTSM DT4S ACS"),
    Family("VP", "Compressional velocity", "velocity", (1000, 8500), (2000, 7000), "#7950f2"),
    Family("VS", "Shear velocity", "velocity", (200, 5000), (500, 4000), "#1098ad"),
    Family("AI", "Acoustic impedance", "impedance", (1400, 25000), (4000, 18000), "#5c7cfa",
           "ZP IP"),
    Family("POTA", "Potassium", "percent", (0, 15), (0, 5), "#e8590c", "HFK"),
    Family("THOR", "Thorium", "ppm", (0, 200), (0, 20), "#1c7ed6", "HTHO"),
    Family("URAN", "Uranium", "ppm", (0, 300), (0, 20), "#ae3ec9", "HURA"),
    Family("VSH", "Shale volume", "fraction", (0, 1), (0, 1), "#8d6e4a", "VSHALE VCL VCLAY"),
    Family("PHIT", "Total porosity", *_POROSITY, "#1c7ed6", "PHIF PHI POR"),
    Family("PHIE", "Effective porosity", *_POROSITY, "#0ca678"),
    Family("SW", "Water saturation", "fraction", (0, 1), (1, 0), "#1098ad", "SWT SWE"),
    Family("PERM", "Permeability", "permeability", (0, 1e5), (0.01, 1e4), "#ae3ec9", "KLOGH", True),
    Family("CPOR", "Core porosity", *_POROSITY, "#e8590c", "CORE_POROSITY CORE_PHI CPHI"),
    Family("CPERM", "Core permeability", "permeability", (0, 1e5), (0.01, 1e4), "#e8590c",
           "CKHG CKHL CKH CORE_PERMEABILITY", True),
    Family("CGD", "Core grain density", "density", (2.0, 3.5), (2.5, 3.0), "#e8590c",
           "GRAIN_DENSITY"),
    Family("TOC", "Total organic carbon", "weight_percent", (0, 90), (0, 10), "#b5651d", "COT"),
    Family("S1", "Free hydrocarbons", "yield", (0, 200), (0, 5), "#2f9e44"),
    Family("S2", "Pyrolysis yield", "yield", (0, 900), (0, 40), "#e03131"),
    Family("S3", "Pyrolysis CO2", "yield", (0, 200), (0, 5), "#1c7ed6"),
    Family("TMAX", "Pyrolysis peak temperature", "temperature", (380, 620), (400, 500), "#e8590c"),
    Family("HI", "Hydrogen index", "index", (0, 1200), (0, 900), "#0ca678"),
    Family("OI", "Oxygen index", "index", (0, 1000), (0, 200), "#1c7ed6"),
    Family("PI", "Production index", "none", (0, 1), (0, 1), "#7950f2"),
    Family("RO", "Vitrinite reflectance", "percent", (0.1, 6), (0.2, 2), "#ae3ec9", "VR VRO"),
    Family("LITH", "Lithology", "none", (0, 1e6), (0, 1), "#868e96",
           "LITHOLOGY FACIES LITHOFACIES LITO FORCE_2020_LITHOFACIES_LITHOLOGY", discrete=True),
)
# fmt: on

FAMILIES: dict[str, Family] = {family.name: family for family in _FAMILIES}
_BY_ALIAS = {
    alias: family for family in _FAMILIES for alias in (family.name, *family.aliases.split())
}


def fold_mnemonic(mnemonic: str) -> str:
    """Upper case, with the ``:2`` that marks a repeated mnemonic taken off."""
    return re.sub(r"[\s-]+", "_", re.sub(r":\d+$", "", mnemonic.strip())).upper()


def family_of(mnemonic: str) -> Family | None:
    """The family that a vendor's mnemonic belongs to.

    >>> family_of("rhoz").name
    'RHOB'
    """
    return _BY_ALIAS.get(fold_mnemonic(mnemonic))
