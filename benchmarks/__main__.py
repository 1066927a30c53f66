"""``python -m benchmarks [NAME...]``: run every module that defines ``measure()``, or some."""

import importlib
import os
import pkgutil
import sys
import tempfile

import benchmarks


def main() -> None:
    known = [m.name for m in pkgutil.iter_modules(benchmarks.__path__) if m.name != "__main__"]
    if unknown := set(sys.argv[1:]) - set(known):
        raise SystemExit(f"No benchmark is called {', '.join(unknown)}. Try: {', '.join(known)}.")
    print("| Work | Ours | Baseline | Ratio | Limit | Met | Note |\n|---|---|---|---|---|---|---|")
    with tempfile.TemporaryDirectory() as cache:
        os.environ["LITHOSCOPE_CACHE"] = cache
        for name in sys.argv[1:] or known:
            module = importlib.import_module(f"benchmarks.{name}")
            for row in getattr(module, "measure", list)():
                print(
                    f"| {row.work} | {row.ours:.3g} {row.unit} | {row.baseline:.3g} {row.unit} "
                    f"| {row.ratio:.3g} | {row.limit:.3g} "
                    f"| {'yes' if row.ratio <= row.limit else 'NO'} | {row.note} |",
                    flush=True,
                )


if __name__ == "__main__":
    main()
