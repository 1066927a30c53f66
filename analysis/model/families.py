"""The registry of curve families: aliases, units, plausible range, track scale and colour."""

import re
import unicodedata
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
           "GR_EDTC GRC GR_CORR ECGR HSGR SGR GRD GRS GAMMA GAMMA_RAY GRTO GR1 GR2 NBGRCFM "
           "GAM GAMM GRGC GRR GRAM GRAX GR_ARC EHGR HGR NGR GAMMARAY NATURAL_GAMMA "
           "GR_N GRN GR_NORM"),
    Family("CGR", "Uranium-free gamma ray", "gamma", (0, 500), (0, 150), "#0c8599",
           "HCGR GRKT GRTC KTH"),
    Family("SP", "Spontaneous potential", "potential", (-500, 500), (-100, 100), "#1c7ed6"),
    Family("CALI", "Caliper", "diameter", (2, 40), (6, 16), "#868e96",
           "HCAL CAL CALIPER CALD CALS CAL1 CAL2 C1 C13 C24 HD1_PPC1 "
           "CALX CALY CLDC HDAR LCAL CALR DCALI HOLE_DIAMETER"),
    Family("BS", "Bit size", "diameter", (2, 40), (6, 16), "#adb5bd", "BIT BITSIZE BIT_SIZE"),
    Family("RT", "Deep resistivity", *_RESISTIVITY, "#e03131",
           "RDEP RD RES_DEEP RESD AT90 AHT90 AF90 RT90 RLA5 LLD HLLD ILD RILD RPCEHM "
           "AHF90 AO90 AS90 M2R9 M2RX RLLD IDPH HDRS DDLL P40H RDEEP RES RESISTIVITY "
           "DEEP_RESISTIVITY RESDEEP RES_D DEEP_RES RT_HRLT R_DEEP TRUE_RESISTIVITY "
           "RESISTIVITY_DEEP CILD CIDP CT90 COND CONDUCTIVITY", True),
    Family("RMED", "Medium resistivity", *_RESISTIVITY, "#f08c00",
           "RM RESM AT30 AHT30 AF30 RT30 RLA3 ILM RILM "
           "AHF30 M2R3 IMPH HMRS RES_MED MEDIUM_RESISTIVITY CILM", True),
    Family("RSHA", "Shallow resistivity", *_RESISTIVITY, "#1c7ed6",
           "RS RESS AT10 AHT10 RT10 LLS HLLS SFLU SFL SGRD SN "
           "AF10 SFLA LL8 LL3 RLL3 RLA1 M2R1 DFL RSFL RSHAL RES_SHAL SHALLOW_RESISTIVITY", True),
    Family("RXO", "Flushed-zone resistivity", *_RESISTIVITY, "#868e96", "RXOZ MSFL MLL RMIC", True),
    Family("RHOB", "Bulk density", "density", (1.0, 3.5), (1.95, 2.95), "#e03131",
           "RHOZ DEN ZDEN DENS DENSITY RHO RHO8 ROBB "
           "BULK_DENSITY DENB RHOM BDCM SBD2 ZDNC HDEN HRHO"),
    Family("DRHO", "Density correction", "density", (-1, 1), (-0.75, 0.25), "#868e96",
           "HDRA ZCOR DCOR DENC DRH CORR"),
    Family("NPHI", "Neutron porosity", "neutron", (-0.15, 1.0), (0.45, -0.15), "#1c7ed6",
           "NPHL TNPH NPOR NEU NEUT NEUTRON CNL CNC CNPOR PHIN APLC "
           "NPHILS NPHI_LS NPLS NPRL CNLS CNCF CN NLIM HTNP HNPO TNPL TNPH_LS NPHI_LIM NPHI_LIME "
           "SNP NEUTRON_POROSITY NPHS NPHISS NPHI_SS NPSS NPRS CNSS TNPS NPHI_SAN NPHI_SAND "
           "NPHD NPHIDOL NPHI_DOL NPDL NPRD"),
    Family("PEF", "Photoelectric factor", "photoelectric", (0, 20), (0, 10), "#d6336c",
           "PEFZ PE PEF8 PDPE PEFL PHOTOELECTRIC_FACTOR PHOTOELECTRIC"),
    Family("DT", "Compressional slowness", "slowness", (35, 250), (140, 40), "#7950f2",
           "DTC DTCO AC DT4P DTP BATC SONIC DTLN DT24 "
           "DTLF DTL DT35 DELT SON DT_P DT_COMP P_SONIC SLOWNESS COMPRESSIONAL_SLOWNESS"),
    Family("DTS", "Shear slowness", "slowness", (60, 900), (340, 40), "#1098ad",
           "DTSM DT4S ACS DTSH DTSD DT_S DT_SHEAR S_SONIC SHEAR_SLOWNESS"),
    Family("VP", "Compressional velocity", "velocity", (1000, 8500), (2000, 7000), "#7950f2",
           "VELP VEL PVEL P_VELOCITY"),
    Family("VS", "Shear velocity", "velocity", (200, 5000), (500, 4000), "#1098ad",
           "VELS SVEL S_VELOCITY"),
    Family("AI", "Acoustic impedance", "impedance", (1400, 25000), (4000, 18000), "#5c7cfa",
           "ZP IP AIMP P_IMPEDANCE ACOUSTIC_IMPEDANCE"),
    Family("POTA", "Potassium", "percent", (0, 15), (0, 5), "#e8590c", "HFK POTASSIUM"),
    Family("THOR", "Thorium", "ppm", (0, 200), (0, 20), "#1c7ed6", "HTHO THORIUM"),
    Family("URAN", "Uranium", "ppm", (0, 300), (0, 20), "#ae3ec9", "HURA URANIUM"),
    Family("VSH", "Shale volume", "fraction", (0, 1), (0, 1), "#8d6e4a",
           "VSHALE VCL VCLAY V_SH V_SHALE SHALE_VOLUME"),
    Family("PHIT", "Total porosity", *_POROSITY, "#1c7ed6",
           "PHIF PHI POR PORO POROSITY TOTAL_POROSITY"),
    Family("PHIE", "Effective porosity", *_POROSITY, "#0ca678", "EFFECTIVE_POROSITY"),
    Family("SW", "Water saturation", "fraction", (0, 1), (1, 0), "#1098ad",
           "SWT SWE WATER_SATURATION"),
    Family("PERM", "Permeability", "permeability", (0, 1e5), (0.01, 1e4), "#ae3ec9",
           "KLOGH PERMEABILITY", True),
    Family("CPOR", "Core porosity", *_POROSITY, "#e8590c", "CORE_POROSITY CORE_PHI CPHI "
           "CORE_POR HELIUM_POROSITY HE_POROSITY PHI_CORE POR_CORE"),
    Family("CPERM", "Core permeability", "permeability", (0, 1e5), (0.01, 1e4), "#e8590c",
           "CKHG CKHL CKH CORE_PERMEABILITY "
           "KAIR K_AIR KH KMAX CORE_PERM CORE_K AIR_PERMEABILITY KLINKENBERG_PERMEABILITY", True),
    Family("CGD", "Core grain density", "density", (2.0, 3.5), (2.5, 3.0), "#e8590c",
           "GRAIN_DENSITY GRAIN_DENS RHOG GD"),
    Family("TOC", "Total organic carbon", "weight_percent", (0, 90), (0, 10), "#b5651d",
           "COT TOTAL_ORGANIC_CARBON ORGANIC_CARBON LECO_TOC TOC_LECO CORG C_ORG TOC_LAB LAB_TOC "
           "MEASURED_TOC TOC_MEASURED CORE_TOC TOC_CORE"),
    Family("S1", "Free hydrocarbons", "yield", (0, 200), (0, 5), "#2f9e44"),
    Family("S2", "Pyrolysis yield", "yield", (0, 900), (0, 40), "#e03131"),
    Family("S3", "Pyrolysis CO2", "yield", (0, 200), (0, 5), "#1c7ed6"),
    Family("TMAX", "Pyrolysis peak temperature", "temperature", (380, 620), (400, 500), "#e8590c",
           "T_MAX"),
    Family("HI", "Hydrogen index", "index", (0, 1200), (0, 900), "#0ca678", "HYDROGEN_INDEX IH"),
    Family("OI", "Oxygen index", "index", (0, 1000), (0, 200), "#1c7ed6", "OXYGEN_INDEX IO"),
    Family("PI", "Production index", "none", (0, 1), (0, 1), "#7950f2", "PRODUCTION_INDEX"),
    Family("RO", "Vitrinite reflectance", "percent", (0.1, 6), (0.2, 2), "#ae3ec9",
           "VR VRO VITRINITE_REFLECTANCE MEAN_RO RO_MEAN MEASURED_RO"),
    Family("LITH", "Lithology", "none", (0, 1e6), (0, 1), "#868e96",
           "LITHOLOGY FACIES LITHOFACIES LITO FORCE_2020_LITHOFACIES_LITHOLOGY "
           "LITHO LITH_CODE FACIES_CODE LITHOLOGY_CODE LITOLOGIA", discrete=True),
)
# fmt: on

FAMILIES: dict[str, Family] = {family.name: family for family in _FAMILIES}
_BY_ALIAS = {
    alias: family for family in _FAMILIES for alias in (family.name, *family.aliases.split())
}
# Endings that mark another version of the same measurement.
_VERSION_SUFFIX = re.compile(
    r"_(ED|EDT|EDIT|EDITED|CORR?|RAW|LOG|FINAL|MERGED?|SPLICED?|CS|LWD|WL|R?\d)$"
)
_LAB_WORDS = re.compile(r"ROCK_?EVAL_|^MEAS(URED)?_|_MEAS(URED)?$|%_?")

# Published class codes, by the mnemonic that carries them.
CLASS_NAMES: dict[str, dict[int, str]] = {
    "FORCE_2020_LITHOFACIES_LITHOLOGY": {
        30000: "Sandstone", 65000: "Shale", 65030: "Sandstone/Shale", 70000: "Limestone",
        70032: "Chalk", 74000: "Dolomite", 80000: "Marl", 86000: "Anhydrite", 88000: "Halite",
        90000: "Coal", 93000: "Basement", 99000: "Tuff",
    },
}  # fmt: skip


def fold_mnemonic(mnemonic: str) -> str:
    """Upper case, with the ``:2`` that marks a repeated mnemonic taken off."""
    return re.sub(r"[\s.-]+", "_", re.sub(r":\d+$", "", mnemonic.strip())).upper().strip("_")


def family_of(mnemonic: str) -> Family | None:
    """The family that a vendor's mnemonic belongs to.

    >>> family_of("rhoz").name
    'RHOB'
    >>> family_of("DT_EDIT").name, family_of("GR_MAX")
    ('DT', None)
    """
    folded = fold_mnemonic(unicodedata.normalize("NFKC", mnemonic))
    bare = _LAB_WORDS.sub("", folded).strip("_")
    spellings = (
        folded,
        _VERSION_SUFFIX.sub("", folded),
        bare,
        re.sub(r"\b(\w)_(\w)_?", r"\1\2", bare),
    )
    return next((_BY_ALIAS[name] for name in spellings if name in _BY_ALIAS), None)
