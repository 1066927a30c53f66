"""The curves that a list can offer."""

from analysis.model.families import FAMILIES
from analysis.store.well import Well


def curve_options(well: Well, samples: bool = True) -> dict[str, str]:
    """Families first, since they carry over to other wells; then every other curve."""
    memo, key = well.project.catalogue.memo, f"curve options of {well.id} {samples}"
    if key not in memo:
        best = {name: sources[0] for name in FAMILIES if (sources := well.sources(name))}
        best = {
            n: s for n, s in best.items() if not s[0].computed and (samples or s[0].kind == "logs")
        }
        others = well.selectors() + (well.selectors("samples") if samples else [])
        shown = {column.name for _, column in best.values()}
        memo[key] = {name: f"{name} · {FAMILIES[name].title}" for name in best} | {
            selector: selector for selector in others if selector not in shown | set(best)
        }
    return dict(memo[key])
